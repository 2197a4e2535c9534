//! The other programs that do a workload's work.

use std::path::Path;
use std::process::Command;

use crate::folder;

/// What the twin of a workload runs on, and how to run it. A compiled one goes in `scratch`.
pub fn twin(name: &str, scratch: &Path) -> (&'static str, Command) {
    let source = folder().join("twins").join(name);
    if let Ok(script) = std::fs::read_to_string(source.with_extension("js")) {
        let mut node = Command::new("node");
        node.arg(source.with_extension("js"));
        return (if script.contains("@napi-rs/canvas") { "Skia" } else { "V8" }, node);
    }
    let binary = scratch.join("twin");
    build(gcc(&binary).arg("-ffp-contract=off").arg(source.with_extension("c")).arg("-lm"));
    ("C", Command::new(binary))
}

/// It uses every core, and writes raw pixels.
#[derive(Clone, Copy)]
pub enum Peer {
    Ispc,
    Vello,
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ispc => "ISPC",
            Self::Vello => "vello_cpu",
        }
    }

    pub fn command(self, name: &str, scratch: &Path) -> Command {
        match self {
            Self::Ispc => {
                let sources = folder().join("peers/ispc");
                let (object, binary) = (scratch.join("peer.o"), scratch.join("peer"));
                let flags = ["-O2", "--pic", "--opt=disable-fma", "--target=avx2-i32x16", "-o"];
                let source = sources.join(name).with_extension("ispc");
                build(Command::new("ispc").args(flags).arg(&object).arg(source));
                build(gcc(&binary).arg("-fopenmp").arg(sources.join("rows.c")).arg(object));
                Command::new(binary)
            }
            Self::Vello => {
                let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("vello");
                let mut cargo = Command::new(env!("CARGO"));
                cargo.args(["build", "--release", "--quiet", "--target-dir"]).arg(&target);
                build(cargo.current_dir(folder().join("peers/vello")));
                let mut command = Command::new(target.join("release/vello-twin"));
                command.arg(name);
                command
            }
        }
    }
}

fn gcc(binary: &Path) -> Command {
    let mut gcc = Command::new("gcc");
    gcc.args(["-O2", "-o"]).arg(binary);
    gcc
}

fn build(command: &mut Command) {
    let status = command.status().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(status.success(), "{command:?}");
}
