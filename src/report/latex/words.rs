//! Sets presentations and words as mathematics: `a1^-1*b` becomes a₁⁻¹b.

use std::collections::HashMap;

use super::escape::{LONGEST_UNBROKEN, is_letter_command};

/// The text for math mode. There is none if it has anything but names, exponents and a presentation's
/// punctuation, or if two names such as `x1` and `x_1` would look alike.
pub(super) fn math(text: &str) -> Option<String> {
    let mut names = HashMap::new();
    let (mut latex, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(c, rest));
        if token.len() > LONGEST_UNBROKEN {
            return None;
        }
        latex += &match c {
            'a'..='z' | 'A'..='Z' => {
                let shown = name(token);
                (*names.entry(shown.clone()).or_insert(token) == token).then_some(shown)?
            }
            // LaTeX stops with an error at a second exponent.
            '^' if !after.trim_start().starts_with('^') => {
                format!("^{{{}}}", token[1..].parse::<i64>().ok()?)
            }
            '*' => "\\mskip1mu plus2mu\\allowbreak\n".into(),
            ',' if after.starts_with(' ') => ",\\mskip2mu plus2mu\\allowbreak\n".into(),
            ',' | '(' | ')' | '[' | ']' | ' ' => token.into(),
            '|' => r"\mid ".into(),
            '⟨' => r"\langle ".into(),
            '⟩' => r"\rangle ".into(),
            '…' => r"\ldots ".into(),
            _ => return None,
        };
        rest = after;
    }
    Some(latex)
}

fn token_length(first: char, text: &str) -> usize {
    let continues = |c: char| match first {
        '^' => c.is_ascii_digit() || c == '-',
        _ => first.is_ascii_alphabetic() && (c.is_ascii_alphanumeric() || c == '_' || c == '.'),
    };
    text.len() - text[first.len_utf8()..].trim_start_matches(continues).len()
}

/// Final digits become a subscript, and `sigma` becomes σ.
fn name(name: &str) -> String {
    let (stem, index) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let stem = if index.is_empty() { stem } else { stem.trim_end_matches(['_', '.']) };
    let stem = match stem {
        _ if stem.len() == 1 => stem.to_owned(),
        _ if is_letter_command(stem) => format!(r"\{stem} "),
        _ => format!(r"\mathit{{{}}}", stem.replace('_', r"\_")),
    };
    if index.is_empty() { stem } else { format!("{stem}_{{{index}}}") }
}
