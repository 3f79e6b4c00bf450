fn main() -> std::process::ExitCode {
    slackline::main()
}
