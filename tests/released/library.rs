//! Every public item of the `gfxc` crate, with the signature and the traits that it was released with.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::time::Duration;

use gfxc::{
    Diagnostic, Engine, Error, Format, Output, Picture, Position, Program, RunOptions, Severity,
    Source,
};

// These are checked by compiling.
const _: () = {
    const fn shared<T: Clone + Debug + Send + Sync + 'static>() {}
    const fn plain<T: Copy + Debug + Eq + Send + Sync>() {}
    const fn hashed<T: Hash>() {}
    const fn ordered<T: Ord>() {}
    const fn comparable<T: Eq>() {}
    const fn with_default<T: Default>() {}
    const fn displayed<T: Display>() {}
    const fn error<T: std::error::Error>() {}
    const fn sendable<T: Debug + Send>() {}
    const fn option_value<T: clap::ValueEnum>() {}

    shared::<(Source, RunOptions, Output, Picture, Diagnostic, Error)>();
    plain::<(Engine, Format, Severity, Position)>();
    hashed::<(Format, Severity, Position)>();
    ordered::<Position>();
    comparable::<Picture>();
    with_default::<(RunOptions, Output, Engine)>();
    displayed::<Diagnostic>();
    error::<Error>();
    sendable::<Program>();
    option_value::<Engine>();

    let _: fn(&Source) -> Result<Program, Error> = Source::compile;
    let _: fn(Source, PathBuf) -> Source = Source::folder;
    let _: fn(Program, &RunOptions) -> Output = Program::run;
    let _: fn(&Program) -> &[Diagnostic] = Program::warnings;
    let _: fn(Output) -> Result<Output, Error> = Output::into_result;
    let _: fn(&Error) -> &[Diagnostic] = Error::diagnostics;
};

#[test]
fn a_run_takes_every_option_and_gives_every_field() {
    let text = "print(size(), args(), input(), randi(1)) snapshot(\"a\") exit(3)";
    let source = Source::new(String::from("a.g2d"), text).size(3_u32, 2_u32).arguments(["x"]);
    let options = RunOptions::new()
        .seed(7_u64)
        .timeout(Duration::from_secs(60))
        .max_memory(1_usize << 30)
        .engine(Engine::Auto)
        .engine(Engine::Native)
        .engine(Engine::Interpret)
        .input("y")
        .format(Format::Jpeg)
        .scale(2.0_f64)
        .background([1_u8, 2, 3, 4])
        .quality(50_u8)
        .fps(10.0_f64)
        .threads(2_usize);
    let Output { pictures, printed, warnings, error, exit_code, seed, .. } =
        source.folder(".").compile().unwrap().run(&options);
    let _: (Vec<Diagnostic>, Option<Error>) = (warnings, error);
    assert_eq!((printed, exit_code, seed), (String::from("[3, 2][x]y0"), Some(3_i32), Some(7_u64)));
    let [Picture { name, format, bytes, .. }]: [Picture; 1] = pictures.try_into().unwrap();
    assert_eq!((name, format), (Some(String::from("a")), Format::Jpeg));
    assert_eq!(Vec::<u8>::as_slice(&bytes)[..2], [0xff, 0xd8]);
}

#[test]
fn a_diagnostic_has_every_part() {
    let error = Source::new("a.g2d", "cirlce(1, 2, 3)").compile().unwrap_err();
    let typo = &error.diagnostics()[0];
    let (Position { line, column, .. }, end) = (typo.start(), typo.end());
    assert_eq!((line, column, end.column), (1_usize, 1_usize, 7));
    assert_eq!((typo.severity(), typo.code(), typo.file()), (Severity::Error, "E0105", "a.g2d"));
    assert_ne!(typo.severity(), Severity::Warning);
    assert!(typo.message().contains("cirlce") && typo.help().any(|help| help.contains("circle")));
}

#[test]
fn formats_have_their_extensions() {
    use Format::{Apng, Gif, Jpeg, Mp4, Png, Svg};
    let formats = [Png, Jpeg, Svg, Gif, Apng, Mp4];
    let extensions: [&'static str; 6] = ["png", "jpg", "svg", "gif", "apng", "mp4"];
    assert_eq!(formats.map(Format::extension), extensions);
    assert_eq!(extensions.map(Format::from_extension), formats.map(Some));
    assert_eq!(formats.map(Format::is_animation), [false, false, false, true, true, true]);
    assert_eq!(Format::from_extension("JPEG"), Some(Jpeg));
}
