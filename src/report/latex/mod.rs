//! Theorem statements and tables for a paper. They go in the body of a document and need no package.

mod escape;
#[cfg(test)]
mod pdflatex;
#[cfg(test)]
mod tests;
mod words;

use crate::check::Verdict;
pub(crate) use escape::prose;
use escape::{LONGEST_UNBROKEN, typewriter};

/// About how many characters of `\footnotesize` text fill a line of the `article` class.
const LINE_CHARACTERS: usize = 80;
/// The space between two columns, in characters.
const COLUMN_GAP: usize = 2;
/// Two bounds with more characters than this are displayed on two lines.
const DISPLAY_CHARACTERS: usize = 49;
/// A `tabular` cannot cross pages, so a longer table starts a new one.
const LINES_PER_TABULAR: usize = 36;

/// A theorem that states the verdict, with its assumptions, the command and the certificate's SHA-256.
pub(crate) fn theorem(verdict: &Verdict, command: &str) -> String {
    let assumed = |assumption: &String| format!("\\item {}\n", prose(assumption));
    let assumptions = match verdict.assumes.iter().map(assumed).collect::<String>() {
        items if items.is_empty() => items,
        items => format!("This assumes:\n\\begin{{itemize}}\n{items}\\end{{itemize}}\n"),
    };
    let norm = format!("{}\\rho", verdict.degree);
    format!(
        r"\ifcsname theorem\endcsname\else\newtheorem{{theorem}}{{Theorem}}\fi
\begin{{theorem}}\sloppy
The spectral radius $\rho$ of the simple random walk on
{subject} satisfies
{bounds}
Equivalently, the norm ${norm}$ of the adjacency operator satisfies
{norm_bounds}
{assumptions}\end{{theorem}}
\begin{{flushleft}}
The proof is a certificate{unconditional}, which \texttt{{rhocert-check}} verifies in exact arithmetic.
Its SHA-256 is\\
{{\footnotesize\texttt{{{sha256}}}}}\\
The result was obtained with \texttt{{rhocert}}~{version} by the command\\
{{\small{command}}}
\end{{flushleft}}
",
        subject = subject(verdict),
        bounds = display(&verdict.lower, r"\rho", verdict.upper.as_deref()),
        norm_bounds = display(&verdict.norm_lower, &norm, verdict.norm_upper.as_deref()),
        unconditional = if verdict.assumes.is_empty() { " with no assumptions" } else { "" },
        version = env!("CARGO_PKG_VERSION"),
        command = typewriter(command),
        sha256 = verdict.sha256,
    )
}

/// The graph and the steps. A presentation is set as mathematics where its names allow it.
fn subject(verdict: &Verdict) -> String {
    let Verdict { subject, generators, .. } = verdict;
    if generators.is_empty() {
        return prose(subject);
    }
    let steps = generators.join(", ");
    let as_math = subject.find('⟨').map(|at| subject.split_at(at)).and_then(|(noun, presentation)| {
        Some((format!("{} ${}$", prose(noun), words::math(presentation)?), words::math(&steps)?))
    });
    let (group, steps) =
        as_math.unwrap_or_else(|| (prose(subject), format!(r"$\textup{{{}}}$", prose(&steps))));
    format!(r"{group}, with steps uniform on $S = \{{{steps}\}}$,")
}

fn display(lower: &str, quantity: &str, upper: Option<&str>) -> String {
    let formula = match upper {
        None => format!(r"{quantity} \geq {lower}"),
        Some(upper) if upper == lower => format!("{quantity} = {lower}"),
        Some(upper) if lower.len() + upper.len() > DISPLAY_CHARACTERS => {
            format!(
                r"\begin{{array}}{{l}} {quantity} \geq {lower}, \\ {quantity} \leq {upper}. \end{{array}}"
            )
        }
        Some(upper) => format!(r"{lower} \leq {quantity} \leq {upper}"),
    };
    format!(r"\[ {formula}{} \]", if formula.ends_with('}') { "" } else { "." })
}

/// A `tabular` of plain-text cells. Wide columns wrap, and a long table comes in several parts.
pub(crate) fn tabular(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(|&name| name.to_owned()).collect();
    let columns = columns(&header, rows);
    let alignments: String = columns.iter().map(|column| column.alignment).collect();
    let start = format!(
        "\\begin{{center}}\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n\
         \\begin{{tabular}}{{@{{}}{alignments}@{{}}}}\n\\hline\n{}\\hline\n",
        line(&header, &columns)
    );
    let end = "\\hline\n\\end{tabular}\n\\end{center}\n";
    let (mut latex, mut lines) = (start.clone(), 0);
    for row in rows {
        if lines >= LINES_PER_TABULAR {
            (latex, lines) = (latex + end + &start, 0);
        }
        let heights =
            row.iter().zip(&columns).map(|(cell, column)| cell.chars().count().div_ceil(column.width));
        lines += heights.fold(1, usize::max);
        latex += &line(row, &columns);
    }
    latex + end
}

struct Column {
    /// In characters.
    width: usize,
    alignment: char,
}

/// Narrows the widest columns until the table fits the line, or until only unbreakable words are left.
fn columns(header: &[String], rows: &[Vec<String>]) -> Vec<Column> {
    let (mut columns, mut least_widths) = (Vec::new(), Vec::new());
    for (index, name) in header.iter().enumerate() {
        let body = rows.iter().filter_map(|row| row.get(index));
        let cells = body.clone().chain([name]);
        let words = cells.clone().flat_map(|cell| cell.split_whitespace());
        least_widths.push(words.map(|word| word.chars().count().min(LONGEST_UNBROKEN)).fold(1, usize::max));
        let integers = body.flat_map(|cell| cell.chars()).all(|c| c.is_ascii_digit() || c == ',');
        let width = cells.map(|cell| cell.chars().count()).fold(1, usize::max).min(LINE_CHARACTERS);
        columns.push(Column { width, alignment: if integers { 'r' } else { 'l' } });
    }
    while columns.iter().map(|column| column.width + COLUMN_GAP).sum::<usize>() > LINE_CHARACTERS + COLUMN_GAP
    {
        let narrowable =
            columns.iter_mut().zip(&least_widths).filter(|(column, least)| column.width > **least);
        let Some((widest, _)) = narrowable.max_by_key(|(column, _)| column.width) else { break };
        widest.width -= 1;
    }
    columns
}

fn line(cells: &[String], columns: &[Column]) -> String {
    let cell = |(text, column): (&String, &Column)| {
        if text.chars().count() <= column.width {
            return prose(text);
        }
        let share = column.width as f64 / LINE_CHARACTERS as f64;
        format!(r"\parbox[t]{{{share:.3}\linewidth}}{{\raggedright\strut {}\strut}}", prose(text))
    };
    cells.iter().zip(columns).map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
}
