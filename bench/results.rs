//! Whether gfxc and a twin made the same pictures.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::compare::{Match, judge};
use crate::support::Picture;

/// Compares the last picture in each folder: to within `slack` if the twin's is raw pixels.
pub fn compare(ours: &Path, theirs: &Path, slack: u8, label: &str) -> Result<(), String> {
    let [count, their_count] = [ours, theirs].map(|folder| fs::read_dir(folder).unwrap().count());
    let read = |name: &str| fs::read(ours.join(name)).unwrap();
    if count != their_count {
        Err(format!("{count} pictures, not {their_count}"))
    } else if let Ok(pixels) = fs::read(theirs.join("out.rgba")) {
        let channels = Picture::decode(&read("1.png")).pixels.into_flattened();
        let is_same = channels.len() == pixels.len()
            && channels.iter().zip(pixels).all(|(ours, theirs)| ours.abs_diff(theirs) <= slack);
        is_same.then_some(()).ok_or("pixels differ".into())
    } else if let Ok(svg) = fs::read_to_string(theirs.join("1.svg")) {
        let expected = Picture::from_svg(lines_as_paths(&svg).as_bytes());
        judge(&Picture::from_svg(&read("1.svg")), &expected, Match::Close, label)
    } else if count > 0 {
        let last = format!("{count}.png");
        let expected = Picture::decode(&fs::read(theirs.join(&last)).unwrap());
        judge(&Picture::decode(&read(&last)), &expected, Match::Close, label)
    } else {
        Ok(())
    }
}

/// resvg refuses a million elements. `svg` has its opening tag and each `<line>` on a line.
fn lines_as_paths(svg: &str) -> String {
    let lines: Vec<_> = svg.lines().filter(|line| line.starts_with("<line")).collect();
    let mut merged = svg.lines().take(1).collect::<String>();
    for group in lines.chunks(1000) {
        merged += "<path d=\"";
        for line in group {
            let coordinates: Vec<_> = line.split('"').skip(1).step_by(2).collect();
            write!(merged, "M{}", coordinates.join(" ")).unwrap();
        }
        merged += "\"/>";
    }
    merged + "</svg>"
}
