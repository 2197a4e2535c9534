use std::sync::Mutex;

use super::*;

#[derive(Default)]
struct Recorder(Mutex<Vec<Value>>);

impl Platform for Recorder {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn fresh_seed(&self) -> u64 {
        0
    }
}

impl Worker for Recorder {
    fn send(&self, message: &Value, _bytes: &[u8]) {
        self.0.lock().unwrap().push(message.clone());
    }
}

/// The messages that answer some requests, each of which is about this program.
fn messages(name: &str, program: &str, requests: &[Value]) -> Vec<Value> {
    let recorder: &Recorder = Box::leak(Box::default());
    let mut service = Service::new(recorder);
    for mut request in requests.iter().cloned() {
        request["project"] = json!({ "names": [name], "seed": "1", "parameters": { "gone": "1" }, "arguments": [], "input": "" });
        request["seconds"] = 60.into();
        service.handle(request.to_string().as_bytes(), vec![program.into()]);
    }
    std::mem::take(&mut recorder.0.lock().unwrap())
}

fn outlines_at(name: &str, program: &str, line: usize, column: usize) -> Value {
    let at = json!({ "line": line, "column": column });
    let inquiry = json!({ "about": "caret", "frame": 0, "file": name, "at": at });
    let requests = [json!({ "kind": "view" }), json!({ "kind": "inquire", "inquiry": inquiry })];
    messages(name, program, &requests)[1]["value"].clone()
}

#[test]
fn a_run_tells_of_things_as_they_happen_and_ignores_a_stale_setting() {
    let program = r#"size(param("side", 4)) print("hi") clear()"#;
    let all = messages("a.g2d", program, &[json!({ "kind": "run" })]);
    let kinds: Vec<_> = all.iter().map(|message| message["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["compiled", "parameter", "printed", "picture", "reply"]);
    assert_eq!(all[4]["value"]["is_good"], true);
}

#[test]
fn an_endless_animation_is_cut_short() {
    let program = "size(1) while (true) { clear() snapshot() }";
    let all = messages("a.g2d", program, &[json!({ "kind": "run" })]);
    assert_eq!(all.iter().filter(|message| message["kind"] == "picture").count(), 10_000);
    assert_eq!(all.last().unwrap()["value"]["is_cut_short"], true);
}

#[test]
fn columns_count_characters() {
    let question = json!({ "about": "hover", "at": { "line": 1, "column": 14 } });
    let request = json!({ "kind": "assist", "file": "a.g2d", "question": question });
    let place = &messages("a.g2d", "print(\"😀é\") size(3)", &[request])[0]["value"]["place"];
    assert_eq!(*place, json!({ "line": 1, "column": 13, "end_line": 1, "end_column": 17 }));
}

#[test]
fn a_caret_finds_each_shape_of_its_call_and_no_other() {
    let program = "size(20) x := 0\nwhile (x < 3) {\nrect(4 * x, 0, 2, 2) fill() x = x + 1 }\ncircle(9, 9, 2) fill()";
    let count =
        |line, column| outlines_at("a.g2d", program, line, column).as_array().unwrap().len();
    assert_eq!([count(3, 7), count(4, 1), count(2, 3)], [3, 1, 0]);
}

#[test]
fn pixels_are_outlined_as_blocks() {
    let program = "def main() { create_canvas(5, 5); for (i in range(6)) {
put(i % 3, i / 3, #ff0000ff); } save_canvas(); }";
    let outlines = outlines_at("a.pprs", program, 2, 2);
    assert_eq!(outlines, json!(["M0 0H3V2H0Z"]));
}

#[test]
fn a_request_that_makes_no_sense_is_refused() {
    for request in [json!({ "kind": "dance" }), json!({ "kind": "decode_picture" })] {
        assert_eq!(messages("a.g2d", "", &[request])[0]["kind"], "refusal");
    }
}
