//! The end of each `--help`: the options that all commands share, and examples.

pub(super) trait GlobalsLast {
    /// Moves the global options after the command's own. A deferred command gets them first.
    fn globals_last(self) -> Self;
}

impl GlobalsLast for clap::Command {
    fn globals_last(self) -> Self {
        let globals = self.get_arguments().filter(|arg| arg.is_global_set());
        let ids: Vec<_> = globals.map(|arg| arg.get_id().clone()).collect();
        // `mut_arg` takes an argument out and appends it again.
        ids.into_iter().fold(self, |command, id| command.mut_arg(id, |arg| arg))
    }
}

pub(super) const GFXC: &str = "\
Examples:
  gfxc rose.g2d                        draw rose.png
  gfxc run -o big.jpg --scale 4 a.gbc  choose the name, the format and the size
  gfxc run -o wave.gif wave.pprs       gather the pictures into an animation
  gfxc emit-svg tree.svgger 600 400    draw tree.svg on a canvas of 600 x 400
  gfxc watch --open rose.g2d           see the picture change as you save
  gfxc check src/                      find mistakes without running anything
  gfxc explain E0105                   learn about an error

`gfxc run --help` lists the options for pictures and limits.";

pub(super) const RUN: &str = "\
Examples:
  gfxc run rose.g2d --seed 7 -- 12     draw rose.png; the program's `args()` are [\"12\"]
  gfxc run -o big.jpg --scale 4 a.gbc  choose the name, the format and the size
  gfxc run -o 'frames/{0n}.png' a.g2d  number the pictures from 0001
  gfxc run -o wave.gif wave.pprs       gather the pictures into an animation
  gfxc run --reveal 5 tree.svgger      film the picture being drawn
  gfxc run --paper a3 -o a.pdf a.g2d   make a poster
  gfxc run --plot --paper a4 a.svgger  write paths for a pen plotter
  gfxc run --seed 1..36 --sheet a.g2d  see 36 seeds side by side
  gfxc run --sandbox -d out class/     run everything in a folder, safely

The exit status is 1 for an error in a program, and 2 for bad usage or a file that can't be read or \
written.";

pub(super) const EMIT_SVG: &str = "\
Examples:
  gfxc emit-svg tree.svgger 600 400  draw tree.svg on a canvas of 600 x 400
  gfxc emit-svg rose.g2d -o -        write the SVG to standard output";

pub(super) const CHECK: &str = "\
Examples:
  gfxc check src/ --deny-warnings             fail on any error or warning under src/
  gfxc check a.g2d --diagnostic-format short  one line each, for an editor";

pub(super) const EMIT_IR: &str = "\
Examples:
  gfxc emit-ir --optimized a.pprs  what the engines run
  gfxc emit-ir --drawing a.gbc     each drawing command, with its place in the source";

pub(super) const WATCH: &str = "\
Examples:
  gfxc watch --open rose.g2d             see the picture change as you save
  gfxc watch --no-serve -o a.svg a.pprs  only keep a.svg up to date";

pub(super) const COMPLETIONS: &str = "\
Examples:
  source <(gfxc completions bash)                                in ~/.bashrc
  source <(gfxc completions zsh)                                 in ~/.zshrc, after compinit
  gfxc completions fish | source                                 in config.fish
  gfxc completions powershell | Out-String | Invoke-Expression   in $PROFILE";
