//! Keeps a spreadsheet from running a label as a formula, in a way that can be undone.
//!
//! A spreadsheet may split a line at another separator than ours, and then ignores our quotes. So a cell may begin at
//! the start of a label, or after any separator within it, and each of those places is guarded. The page's `groups.js`
//! undoes the same rule.

/// The characters of a label after which a spreadsheet may begin a cell.
#[derive(Clone, Copy)]
pub struct Breaks(&'static [char]);

impl Breaks {
    /// A spreadsheet that splits a CSV at commas heeds its quotes, which keep a label's commas inside its cell.
    pub const IN_CSV: Self = Self(&[';', '\t', '\n', '\r']);
    /// For a form that has no quotes.
    pub const IN_TEXT: Self = Self(&[',', ';', '\t', '\n', '\r']);

    /// The text, with an apostrophe wherever a spreadsheet could see the start of a formula.
    pub fn guarded(self, text: &str) -> String {
        let mut cell = String::with_capacity(text.len());
        for (index, piece) in text.split_inclusive(self.0).enumerate() {
            if needs_guard(piece, index == 0) {
                cell.push('\'');
            }
            cell.push_str(piece);
        }
        cell
    }

    /// The text from which [`Self::guarded`] made this cell.
    pub fn unguarded(self, cell: &str) -> String {
        let mut text = String::with_capacity(cell.len());
        for (index, piece) in cell.split_inclusive(self.0).enumerate() {
            match piece.strip_prefix('\'') {
                Some(rest) if needs_guard(rest, index == 0) => text.push_str(rest),
                _ => text.push_str(piece),
            }
        }
        text
    }
}

/// A piece that looks guarded already is guarded again, so that `=A1` and `'=A1` stay apart.
fn needs_guard(piece: &str, is_first: bool) -> bool {
    let may_be_dropped = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\'' | '"' | '\u{feff}');
    let is_formula = piece.trim_start_matches(may_be_dropped).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    is_formula || is_first && piece.trim_start_matches('\'').starts_with(['\t', '\n', '\r'])
}

#[cfg(test)]
mod tests {
    use super::Breaks;

    #[test]
    fn no_piece_of_a_guarded_text_is_a_formula_and_the_text_comes_back() {
        let alphabet = ['=', '-', '\'', '"', ' ', ',', ';', '\t', '\n', '\0', 'a'];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..7)).map(|_| random.choice(alphabet).unwrap()).collect();
            for breaks in [Breaks::IN_CSV, Breaks::IN_TEXT] {
                let cell = breaks.guarded(&text);
                for piece in cell.split(breaks.0) {
                    assert!(!piece.trim_start_matches(['"', ' ', '\0']).starts_with(['=', '-']), "{cell:?}");
                }
                assert_eq!(breaks.unguarded(&cell), text);
            }
        }
    }
}
