//! The `orogen` command.

fn main() -> std::process::ExitCode {
    orogen::cli::main()
}
