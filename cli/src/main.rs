//! The `gfxc` command.

fn main() -> std::process::ExitCode {
    gfxc::internal::main()
}
