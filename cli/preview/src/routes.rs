//! All that the server offers. No path here leads to a file.

use std::str::FromStr;
use std::sync::Arc;

use gfxc_ir::drawing::kurbo::Point;
use serde::Serialize;

use crate::http::Reply;
use crate::state::StateUpdate;
use crate::{FileWatcher, FrameStore, PreviewState};

const SCRIPT: &str = "text/javascript; charset=utf-8";

const PAGE: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("../page/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("../page/icon.svg")),
    ("/page.css", "text/css; charset=utf-8", include_str!("../page/page.css")),
    ("/api.js", SCRIPT, include_str!("../page/api.js")),
    ("/dom.js", SCRIPT, include_str!("../page/dom.js")),
    ("/main.js", SCRIPT, include_str!("../page/main.js")),
    ("/player.js", SCRIPT, include_str!("../page/player.js")),
    ("/readout.js", SCRIPT, include_str!("../page/readout.js")),
    ("/reports.js", SCRIPT, include_str!("../page/reports.js")),
    ("/source.js", SCRIPT, include_str!("../page/source.js")),
    ("/stage.js", SCRIPT, include_str!("../page/stage.js")),
    ("/gestures.js", SCRIPT, include_str!("../page/gestures.js")),
];

/// What the server answers from.
pub struct Routes {
    /// What messages call the program.
    pub name: String,
    /// What its pictures are called after.
    pub stem: String,
    /// What the page shows.
    pub state: Arc<PreviewState>,
    /// For asking for another run.
    pub watcher: Arc<FileWatcher>,
}

#[derive(Serialize)]
struct StateReply<'a> {
    name: &'a str,
    stem: &'a str,
    #[serde(flatten)]
    update: StateUpdate,
}

impl Routes {
    /// Answers one request.
    pub fn answer(&self, method: &str, url: &str) -> Reply {
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        let reply = match (method, path) {
            ("POST", "/seed") => self.reseed(Query(query)),
            ("GET" | "HEAD", _) => self.get(path, Query(query)),
            _ => Err(Reply::refusal(405, "that can't be done here")),
        };
        reply.unwrap_or_else(|refusal| refusal)
    }

    fn reseed(&self, query: Query) -> Result<Reply, Reply> {
        let seed = query.optional("value")?.unwrap_or_else(|| self.state.platform.fresh_seed());
        self.state.set_seed(seed);
        self.watcher.request_run();
        Ok(json(&seed.to_string()))
    }

    fn get(&self, path: &str, query: Query) -> Result<Reply, Reply> {
        let reply = match path {
            "/state" => {
                let update = self.state.update(query.optional("seen")?);
                Ok(json(&StateReply { name: &self.name, stem: &self.stem, update }))
            }
            "/picture.png" => {
                let (frames, frame) = self.frame(query)?;
                frames.png(frame).map(|png| Reply::ok("image/png", png))
            }
            "/picture.svg" => {
                let (frames, frame) = self.frame(query)?;
                frames.svg(frame).map(|svg| Reply::ok("image/svg+xml", svg))
            }
            "/color" => {
                let (frames, frame) = self.frame(query)?;
                let color = frames.color(frame, query.required("x")?, query.required("y")?);
                color.map(|color| json(&color.map(|color| color.to_pixel().to_le_bytes())))
            }
            "/source" => {
                let (frames, frame) = self.frame(query)?;
                let (x, y): (u16, u16) = (query.required("x")?, query.required("y")?);
                let reach: u16 = query.optional("reach")?.unwrap_or_default();
                let hits = frames.pick(frame, Point::new(x.into(), y.into()), reach.into());
                hits.map(|hits| json(&hits))
            }
            _ => {
                let asset = PAGE.iter().find(|(known, ..)| *known == path);
                let (_, kind, text) = asset.ok_or(Reply::refusal(404, "there is no such page"))?;
                Ok(Reply::ok(kind, text.as_bytes()))
            }
        };
        reply.map_err(|why| Reply::refusal(409, &why))
    }

    /// The picture that a query names: by default the last of those that are shown.
    fn frame(&self, query: Query) -> Result<(Arc<FrameStore>, usize), Reply> {
        let missing = || Reply::refusal(404, "there is no such picture");
        let frames = self.state.frames(query.optional("reel")?).ok_or_else(missing)?;
        let frame = query.optional("frame")?.unwrap_or(frames.len().saturating_sub(1));
        if frame < frames.len() { Ok((frames, frame)) } else { Err(missing()) }
    }
}

fn json(value: &impl Serialize) -> Reply {
    Reply::ok("application/json", serde_json::to_vec(value).unwrap_or_default())
}

/// The part of a URL after `?`. Every value is a whole number.
#[derive(Clone, Copy)]
struct Query<'a>(&'a str);

impl Query<'_> {
    fn optional<T: FromStr>(self, name: &str) -> Result<Option<T>, Reply> {
        let value = self.0.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        value.map(str::parse).transpose().map_err(|_| Self::bad(name))
    }

    fn required<T: FromStr>(self, name: &str) -> Result<T, Reply> {
        self.optional(name)?.ok_or_else(|| Self::bad(name))
    }

    fn bad(name: &str) -> Reply {
        Reply::refusal(400, &format!("`{name}` must be a whole number within its range"))
    }
}
