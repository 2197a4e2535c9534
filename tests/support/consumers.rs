//! Other people's programs that read gfxc's files. `.ci/print` installs them.

use std::process::Command;

use super::{Finished, Folder, Picture};

/// Whether a test that needs these programs can run. In CI it must.
pub fn are_installed(programs: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    programs.iter().all(|program| {
        let is_installed = std::env::split_paths(&path).any(|it| it.join(program).is_file());
        assert!(is_installed || std::env::var_os("CI").is_none(), "CI must have {program}");
        is_installed
    })
}

/// Whether there are the programs for reading a PDF.
pub fn can_read_pdf() -> bool {
    are_installed(&["pdftoppm", "qpdf"])
}

impl Folder {
    /// What another program prints here. It must succeed, with no complaint.
    #[track_caller]
    pub fn consume(&self, line: &str) -> String {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        command.args(words).current_dir(self.path(""));
        let finished = Finished::of(command, b"").success();
        assert_eq!(finished.stderr, "", "{line}");
        finished.stdout
    }

    /// A page of a PDF, counted from 1, as Poppler draws it on white at this size.
    ///
    /// Poppler widens thin lines and moves edges to whole pixels. So the page is drawn `fineness`
    /// times as large, and then reduced.
    #[track_caller]
    pub fn pdf_page(&self, name: &str, page: usize, size: (u32, u32), fineness: u32) -> Picture {
        let (width, height) = (size.0 * fineness, size.1 * fineness);
        let pages = format!("-f {page} -l {page} -singlefile");
        self.consume(&format!(
            "pdftoppm {pages} -scale-to-x {width} -scale-to-y {height} {name} page"
        ));
        let file = self.read("page.ppm");
        let samples = &file[file.len() - (width * height * 3) as usize..];
        let mut sums = vec![[0; 3]; (size.0 * size.1) as usize];
        for (y, row) in samples.chunks(width as usize * 3).enumerate() {
            let sums = &mut sums[y / fineness as usize * size.0 as usize..];
            for (sum, pixels) in sums.iter_mut().zip(row.chunks(fineness as usize * 3)) {
                for pixel in pixels.as_chunks::<3>().0 {
                    *sum = [
                        sum[0] + pixel[0] as u32,
                        sum[1] + pixel[1] as u32,
                        sum[2] + pixel[2] as u32,
                    ];
                }
            }
        }
        let mean = |sum: u32| ((sum + fineness * fineness / 2) / (fineness * fineness)) as u8;
        let pixels =
            sums.into_iter().map(|[red, green, blue]| [mean(red), mean(green), mean(blue), 255]);
        Picture { width: size.0, height: size.1, pixels: pixels.collect() }
    }
}
