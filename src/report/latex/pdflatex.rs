//! For tests: compiles LaTeX.

use std::process::Command;

/// Fails unless pdflatex sets the body with every character present and nothing past the margins.
pub fn assert_compiles(preamble: &str, body: &str) {
    assert!(body.is_ascii());
    let folder = tempfile::tempdir().unwrap();
    let document = format!("{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n");
    std::fs::write(folder.path().join("paper.tex"), document).unwrap();
    let run = Command::new("pdflatex")
        .args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"])
        .current_dir(&folder)
        .output()
        .expect("this test needs pdflatex");
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("paper.log")).unwrap()).into_owned();
    assert!(run.status.success() && !log.contains("Overfull") && !log.contains("Missing character"), "{log}");
}
