//! Any bytes give a result or a report with valid spans, never a panic.

mod survive;

use std::fs;
use std::iter::successors;

use gfxc::internal::FRONTENDS;
use gfxc_frontend::{NoImports, Options};
use gfxc_ir::budget;
use gfxc_ir::runtime::Control;
use gfxc_ir::source::Sources;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::support::repository;
use survive::{MODULE_MARK, survive};

#[test]
fn g2d() {
    survives_noise_and_damage("g2d", "g2d");
}

#[test]
fn g2d_with_a_module() {
    let read =
        |name| fs::read(repository().join("tests/conformance/cases/g2d").join(name)).unwrap();
    let program = [read("modules.g2d"), MODULE_MARK.into(), read("lib/counter.g2d")].concat();
    survives_damage_to(vec![program], "g2d");
}

#[test]
fn papyrus() {
    survives_noise_and_damage("papyrus", "pprs");
}

#[test]
fn svgger() {
    survives_noise_and_damage("svgger", "svgger");
}

#[test]
fn gbc() {
    survives_noise_and_damage("gbc", "gbc");
}

#[test]
fn a_compilation_may_run_out_of_memory_anywhere() {
    for language in FRONTENDS {
        let folder = format!("tests/conformance/cases/{}", language.id());
        for program in programs_in(&folder, language.extension()) {
            let compile = || {
                let mut sources = Sources::default();
                let file = sources.add("a", &String::from_utf8_lossy(&program));
                let portable = language.check_portable(file, &mut sources, &NoImports);
                let compiled =
                    language.compile(file, &mut sources, &NoImports, &Options::default());
                (
                    portable,
                    compiled.diagnostics,
                    compiled.executable.map(|it| it.program.to_string()),
                )
            };
            let mut limits = successors(Some(0), |limit| Some(limit + limit / 8 + 4096));
            let first =
                limits.find_map(|limit| budget::enforce(&Control::new(limit), compile).ok());
            assert_eq!(first, Some(compile()));
        }
    }
}

fn survives_noise_and_damage(language: &str, extension: &str) {
    let programs = programs_in(&format!("tests/conformance/cases/{language}"), extension);
    survives_damage_to(programs, extension);
}

fn survives_damage_to(programs: Vec<Vec<u8>>, extension: &str) {
    let noise = || vec(any::<u8>(), 0..200);
    let graft = prop_oneof![4 => select(programs.clone()), 1 => noise()];
    let damaged = (select(programs), vec((any::<[Index; 4]>(), graft), 1..4)).prop_map(damage);
    let printable = vec(b' '..=b'~', 0..80);
    let config = Config {
        cases: 250,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let check = |bytes: Vec<u8>| {
        survive(extension, &bytes);
        Ok(())
    };
    let inputs = prop_oneof![6 => damaged, 1 => printable, 1 => noise()];
    TestRunner::new(config).run(&inputs, check).unwrap();
}

/// Where to cut and how much, where to take from a donor and how much, and the donor.
type Edit = ([Index; 4], Vec<u8>);

/// Replaces short stretches of a program by short stretches of other text.
fn damage((mut program, edits): (Vec<u8>, Vec<Edit>)) -> Vec<u8> {
    let stretch = |text: &[u8], start: Index, length: Index| {
        let start = start.index(text.len() + 1);
        start..text.len().min(start + length.index(8))
    };
    for ([at, removed, from, added], donor) in edits {
        let graft = &donor[stretch(&donor, from, added)];
        program.splice(stretch(&program, at, removed), graft.iter().copied());
    }
    program
}

fn programs_in(folder: &str, extension: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(repository().join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}
