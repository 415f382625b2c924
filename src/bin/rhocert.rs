//! The full tool: search and checker.

fn main() -> std::process::ExitCode {
    rhocert::cli::main()
}
