//! The `polya` command.

fn main() -> std::process::ExitCode {
    polya_cli::run(std::env::args_os()).into()
}
