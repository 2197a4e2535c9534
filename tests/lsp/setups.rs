//! The files in `editors/` keep in step with the frontends.

use gfxc::internal::FRONTENDS;

use crate::support::repository;

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join("editors").join(path)).unwrap()
}

#[test]
fn every_keyword_is_highlighted() {
    for language in FRONTENDS {
        let id = language.id();
        for path in [
            format!("vscode/syntaxes/{id}.tmLanguage.json"),
            format!("vim/syntax/{id}.vim"),
            format!("helix/{id}/highlights.scm"),
        ] {
            let grammar = read(&path);
            let words: Vec<_> = grammar.split(['(', '|', ')', ' ', '\n', '\\', '"']).collect();
            for keyword in language.keywords() {
                let is_there =
                    |word: &&str| *word == *keyword || word.strip_prefix('b') == Some(keyword);
                assert!(words.iter().any(is_there), "{path} lacks `{keyword}`");
            }
        }
    }
}

#[test]
fn helix_and_vs_code_know_every_language() {
    let helix: toml::Table = read("helix/languages.toml").parse().unwrap();
    let vs_code: serde_json::Value = serde_json::from_str(&read("vscode/package.json")).unwrap();
    for (index, language) in FRONTENDS.iter().enumerate() {
        let entry = &helix["language"][index];
        assert_eq!(entry["name"].as_str(), Some(language.id()));
        assert_eq!(entry["file-types"][0].as_str(), Some(language.extension()));
        let entry = &vs_code["contributes"]["languages"][index];
        assert_eq!(entry["id"], language.id());
        assert_eq!(entry["extensions"][0], format!(".{}", language.extension()));
    }
}
