//! The files of the page, which are built in.

use crate::http::Reply;

const INDEX: &str = include_str!("../page/index.html");
const VIEWER: &str = include_str!("../page/viewer/viewer.html");

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!(concat!("../page", $path)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "/api.js",
    "/icon.svg",
    "/main.js",
    "/page.css",
    "/reports.js",
    "/source.js",
    "/viewer/controls.js",
    "/viewer/dom.js",
    "/viewer/downloads.js",
    "/viewer/gestures.js",
    "/viewer/keys.js",
    "/viewer/notice.js",
    "/viewer/parameters.js",
    "/viewer/player.js",
    "/viewer/readout.js",
    "/viewer/stage.js",
    "/viewer/viewer.css",
    "/viewer/viewer.js",
];

/// The file at a URL's path.
pub(crate) fn file(path: &str) -> Option<Reply> {
    if path == "/" {
        let page = INDEX.replace("<!-- viewer -->", VIEWER);
        return Some(Reply::ok("text/html; charset=utf-8", page.as_bytes()));
    }
    let (_, text) = FILES.iter().find(|(known, _)| *known == path)?;
    let content_type = match path.rsplit_once('.')?.1 {
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Reply::ok(content_type, text.as_bytes()))
}
