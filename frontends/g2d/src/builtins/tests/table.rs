use std::sync::Arc;

use gfxc_ir::drawing::Image;
use gfxc_ir::program::{FunctionId, HostId, Kinds};
use gfxc_ir::runtime::{Runtime, Value};
use gfxc_ir::source::Span;

use super::record;
use crate::builtins::table::FUNCTIONS;
use crate::builtins::{ECHO, Predefined, function, lookup, names, reference};

#[test]
fn every_name_is_listed_once_and_documented() {
    let mut listed: Vec<_> = names().collect();
    let mut documented: Vec<_> = reference().iter().map(|entry| entry.name).collect();
    documented.dedup();
    assert_eq!(listed, documented);
    listed.sort_unstable();
    assert!(listed.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!((function(ECHO).name, lookup("echo")), ("echo", None));
}

/// The optimiser trusts the declared results, and no argument that fits may cause a panic.
#[test]
fn every_form_keeps_to_its_declared_result() {
    record(|bench| {
        let heap = &mut bench.machine.heap;
        let mut samples = vec![Value::Null, Value::Bool(true), Value::Builtin(ECHO)];
        samples.extend([0, 3, -1, i64::MAX, i64::MIN].map(Value::Int));
        samples.extend([0.5, -1e300, f64::INFINITY, f64::NAN].map(Value::Float));
        samples.extend(["", "12", "%v"].map(|text| heap.new_str(text.into()).unwrap()));
        samples.push(heap.new_array(&[]).unwrap());
        samples.push(heap.new_array(&[Value::Int(1)]).unwrap());
        samples.push(heap.new_hash(&[Value::Int(3), Value::Null]).unwrap());
        samples.push(heap.new_closure(FunctionId(0), &[]).unwrap());
        samples.push(heap.new_image(Arc::new(Image::new(1, 1))).unwrap());
        for (index, function) in FUNCTIONS.iter().enumerate() {
            for (form, round) in
                function.forms.iter().flat_map(|form| (0..99).map(move |n| (form, n)))
            {
                let parameters = form.parameters.iter().chain(&form.rest).enumerate();
                let mut arguments: Vec<_> = parameters
                    .map(|(position, parameter)| {
                        let fits = |sample: &&Value| parameter.kinds.contains(sample.kind());
                        let skipped = round + position * (round / 9);
                        *samples.iter().filter(fits).cycle().nth(skipped).unwrap()
                    })
                    .collect();
                arguments.truncate(form.required + round % 4);
                let result = bench.runtime.call(HostId::new(index), &arguments, &mut bench.machine);
                if let Ok(value) = result {
                    assert!(form.result.contains(value.kind()), "{}{arguments:?}", function.name);
                }
            }
        }
    });
}

fn complaint(name: &str, arguments: &[Kinds]) -> (Option<usize>, String) {
    let Some(Predefined::Function(id)) = lookup(name) else { panic!("no function {name}") };
    let misfit = function(id).fit(arguments.iter().copied()).err().unwrap();
    (misfit.argument, misfit.fault.at(Span::default()).label.unwrap())
}

#[test]
fn a_wrong_count_lists_the_right_ones() {
    let expected = |name, count| complaint(name, &vec![Kinds::ANY; count]).1;
    assert_eq!(expected("circle", 2), "expected 3 arguments, found 2");
    assert_eq!(expected("fillColor", 2), "expected 1, 3 or 4 arguments, found 2");
    assert_eq!(expected("min", 0), "expected at least 1 argument, found 0");
    assert_eq!(expected("pop", 1), "expected no arguments, found 1");
}

#[test]
fn a_wrong_kind_blames_the_argument_and_lists_what_any_form_takes_there() {
    let (number, string) = (Kinds::NUMBER, Kinds::STR);
    assert_eq!(
        complaint("circle", &[Kinds::ANY, number, string]),
        (Some(2), "expected a number, found a string".into())
    );
    assert_eq!(
        complaint("max", &[Kinds::NULL]),
        (Some(0), "expected a number or an array, found null".into())
    );
}
