use gfxc_ir::drawing::{Command, Image};
use gfxc_ir::runtime::{Control, Machine, Random, Recorder, Runtime, Stop, Value};
use gfxc_ir::source::{FileId, Span};

use super::HostCall::{
    self, BeginSubcanvas, CreateCanvas, EndSubcanvas, Fill, Resize, SaveCanvas, TracedPut,
};
use super::grid::{self, Size};
use super::{CanvasUsage, PapyrusRuntime};

type Script = [(HostCall, [i64; 4])];

const RED: i64 = 0xff00_00ff;

/// Makes the calls, each with its position for a span.
fn run(script: &Script, trace_pixels: bool, control: Control) -> Result<Recorder, Stop> {
    let (mut recorder, mut canvases) = (
        Recorder::default(),
        PapyrusRuntime::new(CanvasUsage { traces_pixels: trace_pixels, ..CanvasUsage::default() }),
    );
    let mut machine = Machine::new(&mut recorder, control);
    for (position, (function, arguments)) in script.iter().enumerate() {
        machine.span = Span::new(FileId(0), position..position);
        canvases.call(function.id(), &arguments.map(Value::Int), &mut machine)?;
    }
    canvases.finish(&mut machine)?;
    drop(machine);
    Ok(recorder)
}

fn paint(recorder: &Recorder) -> Image {
    let mut canvas = Image::default();
    for (command, _) in &recorder.commands {
        match command {
            Command::Canvas { width, height } => canvas = Image::new(*width, *height),
            Command::Clear { color } => canvas.pixels.fill(color.to_pixel()),
            Command::Bitmap { x, y, image } => {
                for (from, to) in grid::overlap(Size::of(image), Size::of(&canvas), (*x, *y)) {
                    canvas.pixels[to].copy_from_slice(&image.pixels[from]);
                }
            }
            _ => {}
        }
    }
    canvas
}

#[test]
fn a_trace_lists_the_last_writers_in_order() {
    let script = [
        (CreateCanvas, [2, 2, 0, 0]),
        (TracedPut, [0, 1, RED, 0]),
        (Fill, [RED, 0, 0, 0]),
        (TracedPut, [1, 1, 0, 0]),
        (BeginSubcanvas, [-1, 0, 2, 1]),
        (Fill, [RED, 0, 0, 0]),
        (EndSubcanvas, [0; 4]),
        (Resize, [4, 2, 0, 0]),
        (SaveCanvas, [0; 4]),
    ];
    let commands = run(&script, true, Control::default()).unwrap().commands;
    let lines: Vec<_> =
        commands.iter().map(|(command, span)| format!("{} {command}", span.start)).collect();
    let expected = [
        "8 canvas 4x2",
        "2 clear #ff0000ff",
        "3 bitmap 1x1 (2, 1)",
        "3 bitmap 1x1 (3, 1)",
        "5 bitmap 1x1 (0, 0)",
        "5 bitmap 1x1 (1, 0)",
        "8 output",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn tracing_never_changes_the_picture() {
    let mut random = Random::new(1);
    let mut pick = |low: i64, high: i64| random.between(low, high);
    for _ in 0..100 {
        let mut script = vec![(CreateCanvas, [pick(0, 120), pick(0, 120), 0, 0])];
        let mut open = 0;
        for _ in 0..20 {
            let pixel = pick(0, 0xff_ffff) | [0, 1, 255][pick(0, 2) as usize] << 24;
            let (x, y, w, h) = (pick(-9, 60), pick(-9, 60), pick(-2, 90), pick(-2, 3) * 30 + 1);
            match pick(0, 5) {
                0 => script.push((Fill, [pixel, 0, 0, 0])),
                1 => script.push((Resize, [w, h, 0, 0])),
                2 => {
                    script.push((BeginSubcanvas, [x, y, w, h]));
                    open += 1;
                }
                3 if open > 0 => {
                    script.push((EndSubcanvas, [0; 4]));
                    open -= 1;
                }
                _ => script.push((TracedPut, [x, y, pixel, 0])),
            }
        }
        script.extend(vec![(EndSubcanvas, [0; 4]); open]);
        script.extend([
            (Resize, [pick(1, 3), pick(1, 3), 0, 0].map(|n| n * n * n * 7 - 6)),
            (SaveCanvas, [0; 4]),
        ]);
        let picture = |trace| paint(&run(&script, trace, Control::default()).unwrap());
        assert!(picture(true) == picture(false), "{script:?}");
    }
}

#[test]
fn memory_is_charged_while_a_canvas_is_on_the_stack() {
    let (create, save) = ((CreateCanvas, [100, 100, 0, 0]), (SaveCanvas, [0; 4]));
    let fails = |script: &Script| match run(script, false, Control::new(50_000)) {
        Err(Stop::Fault(fault)) => fault.code() == gfxc_ir::codes::OUT_OF_MEMORY,
        _ => false,
    };
    assert!(!fails(&[create, save, create, save]));
    assert!(fails(&[create, create]));
    assert!(fails(&[(CreateCanvas, [0; 4]); 1000]));
}
