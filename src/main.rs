fn main() -> std::process::ExitCode {
    espalier::run()
}
