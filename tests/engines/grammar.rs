//! Makes random programs from a weighted grammar.

use gfxc_ir::runtime::Random;

/// Each rule's name and its alternatives. In an alternative `«name»` stands for another rule, `«#»`
/// for a number that is new to this use of the alternative, and a leading `N×` for its weight. The
/// first alternative is the only one taken once the nesting is deep, so it must lead to an end.
pub type Grammar = &'static [(&'static str, &'static [&'static str])];

const DEEPEST: usize = 9;

/// The program that `seed` picks, from the grammar's first rule.
pub fn generate(grammar: Grammar, seed: u64) -> String {
    let mut generator =
        Generator { grammar, random: Random::new(seed), uses: 0, text: String::new() };
    generator.expand(grammar[0].0, 0);
    generator.text
}

struct Generator {
    grammar: Grammar,
    random: Random,
    uses: usize,
    text: String,
}

impl Generator {
    fn expand(&mut self, rule: &str, depth: usize) {
        let (_, alternatives) = self.grammar.iter().find(|(name, _)| *name == rule).expect(rule);
        let is_word_list = !alternatives.iter().any(|alternative| alternative.contains('«'));
        let open = if depth < DEEPEST || is_word_list { alternatives } else { &alternatives[..1] };
        let choices: Vec<_> = open.iter().flat_map(|alternative| weighted(alternative)).collect();
        let chosen = choices[self.random.between(0, choices.len() as i64 - 1) as usize];
        self.uses += 1;
        let number = self.uses.to_string();
        for (index, piece) in chosen.split(['«', '»']).enumerate() {
            match piece {
                _ if index % 2 == 0 => self.text.push_str(piece),
                "#" => self.text.push_str(&number),
                _ => self.expand(piece, depth + 1),
            }
        }
    }
}

fn weighted(alternative: &str) -> impl Iterator<Item = &str> {
    let (weight, text) = alternative.split_once('×').unwrap_or(("1", alternative));
    std::iter::repeat_n(text, weight.parse().unwrap())
}
