//! Runs the cases in `cases/`. `README.md` gives their format.

mod compare;
mod pdf;

use std::fs;
use std::path::{Path, PathBuf};

use gfxc::internal::FRONTENDS;
use serde::Deserialize;

use crate::support::{Finished, Folder, Picture, assert_none, can_read_pdf, repository};
pub use compare::Match;
pub use pdf::{BACKGROUND, judge_pages};

#[test]
fn g2d() {
    run_cases("g2d");
}

#[test]
fn papyrus() {
    run_cases("papyrus");
}

#[test]
fn svgger() {
    run_cases("svgger");
}

#[test]
fn gbc() {
    run_cases("gbc");
}

#[test]
fn released() {
    run_cases("released");
}

fn run_cases(group: &str) {
    let folder = repository().join("tests/conformance/cases").join(group);
    let filter = std::env::var("GFXC_CASE").unwrap_or_default();
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    assert!(!paths.is_empty());
    let cases = paths.iter().map(|path| Case {
        program: (FRONTENDS.iter().map(|language| path.with_extension(language.extension())))
            .find(|program| program.exists())
            .unwrap(),
        wants: toml::from_str(&fs::read_to_string(path).unwrap()).unwrap(),
    });
    let chosen = cases.filter(|case| case.name().contains(&filter));
    assert_none(chosen.filter_map(|case| Some(format!("{}: {}", case.name(), case.run().err()?))));
}

struct Case {
    program: PathBuf,
    wants: Wants,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Wants {
    #[serde(rename = "match")]
    rule: Match,
    args: Vec<String>,
    stdin: String,
    exit: i32,
    error: Option<WantedError>,
}

#[derive(Deserialize)]
struct WantedError {
    phase: Phase,
    line: usize,
    file: Option<PathBuf>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Phase {
    Check,
    Run,
}

/// The end of a command, and the files that it wrote.
struct Attempt {
    finished: Finished,
    out: Folder,
}

fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(complaint()) }
}

impl Case {
    fn name(&self) -> &str {
        self.program.file_name().unwrap().to_str().unwrap()
    }

    fn run(&self) -> Result<(), String> {
        let checked = self.gfxc(&Folder::empty(), &["check", self.name()]);
        match &self.wants.error {
            Some(error) if error.phase == Phase::Check => return self.judge_error(&checked, error),
            Some(_) => {}
            None => ensure(checked.status == 0, || format!("check rejects it: {checked:?}"))?,
        }
        let interpreted = self.attempt("interpret", "png");
        self.judge(&interpreted, "png")?;
        let native = self.attempt("native", "png");
        ensure(native.finished == interpreted.finished, || {
            format!("the engines differ: {:?} and {:?}", interpreted.finished, native.finished)
        })?;
        ensure(native.contents() == interpreted.contents(), || "the engines' files differ".into())?;
        self.judge(&self.attempt("auto", "svg"), "svg")?;
        if native.out.files().is_empty() || !can_read_pdf() { Ok(()) } else { self.judge_pdf() }
    }

    fn judge_pdf(&self) -> Result<(), String> {
        let out = Folder::empty();
        for name in ["all.pdf", "{n}.png"] {
            let path = out.path(name);
            let mut words = vec!["run", "-q", "--seed", "1", "--background", BACKGROUND];
            words.extend(["-o", path.to_str().unwrap(), self.name()]);
            words.extend(self.wants.args.iter().map(String::as_str));
            self.gfxc(&out, &words);
        }
        judge_pages(&out, self.wants.rule, self.name())
    }

    fn attempt(&self, engine: &str, format: &str) -> Attempt {
        let out = Folder::empty();
        let verb = if format == "svg" { "emit-svg" } else { "run" };
        let template = out.path(format!("{{n}}.{format}"));
        let mut words = vec![verb, "-q", "--engine", engine, "--seed", "1"];
        words.extend(["-o", template.to_str().unwrap(), self.name()]);
        words.extend(self.wants.args.iter().map(String::as_str));
        Attempt { finished: self.gfxc(&out, &words), out }
    }

    fn gfxc(&self, folder: &Folder, words: &[&str]) -> Finished {
        let mut command = folder.command(words);
        command.args(["--diagnostic-format", "short"]).current_dir(self.program.parent().unwrap());
        Finished::of(command, self.wants.stdin.as_bytes())
    }

    fn judge(&self, Attempt { finished, out }: &Attempt, format: &str) -> Result<(), String> {
        if let Some(error) = &self.wants.error {
            return self.judge_error(finished, error);
        }
        ensure(finished.status == self.wants.exit, || format!("{finished:?}"))?;
        let printed = fs::read_to_string(self.program.with_extension("stdout")).unwrap_or_default();
        ensure(finished.stdout == printed, || format!("{:?}, not {printed:?}", finished.stdout))?;

        let pictures = (1..).map(|number| self.program.with_extension(format!("{number}.png")));
        let pictures: Vec<_> = pictures.take_while(|path| path.exists()).collect();
        let files = out.files();
        ensure(files.len() == pictures.len(), || format!("{files:?}, not {}", pictures.len()))?;
        let rule = match self.wants.rule {
            Match::Exact if format == "svg" => Match::Close,
            rule => rule,
        };
        for (index, expected) in pictures.iter().enumerate() {
            let name = format!("{}.{format}", index + 1);
            let label = format!("{}.{name}", self.name());
            compare::judge(
                &out.picture(&name),
                &Picture::decode(&fs::read(expected).unwrap()),
                rule,
                &label,
            )
            .map_err(|complaint| format!("{name}: {complaint}"))?;
        }
        Ok(())
    }

    fn judge_error(&self, finished: &Finished, error: &WantedError) -> Result<(), String> {
        let mut lines = finished.stdout.lines().chain(finished.stderr.lines());
        let place = lines.find_map(|line| Some(line.split_once(": error[")?.0)).unwrap_or_default();
        let mut parts = place.split(':');
        let found = (parts.next().and_then(|file| Path::new(file).file_name()), parts.next());
        let (file, line) = (error.file.as_ref().unwrap_or(&self.program), error.line.to_string());
        ensure(finished.status == 1 && found == (file.file_name(), Some(&line)), || {
            format!("expected an error on line {line}: {finished:?}")
        })
    }
}

impl Attempt {
    fn contents(&self) -> Vec<Vec<u8>> {
        self.out.files().iter().map(|name| self.out.read(name)).collect()
    }
}
