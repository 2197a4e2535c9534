//! All that the server offers. No path here leads to a file.

use std::str::FromStr;
use std::sync::Arc;

use gfxc_ir::drawing::kurbo::Point;
use serde::Serialize;
use tiny_http::Method;

use super::board::News;
use super::http::Reply;
use super::{Board, Reel, Saves};
use crate::run::fresh_seed;

const SCRIPT: &str = "text/javascript; charset=utf-8";

const PAGE: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/page.css", "text/css; charset=utf-8", include_str!("page/page.css")),
    ("/api.js", SCRIPT, include_str!("page/api.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/player.js", SCRIPT, include_str!("page/player.js")),
    ("/readout.js", SCRIPT, include_str!("page/readout.js")),
    ("/reports.js", SCRIPT, include_str!("page/reports.js")),
    ("/source.js", SCRIPT, include_str!("page/source.js")),
    ("/stage.js", SCRIPT, include_str!("page/stage.js")),
    ("/gestures.js", SCRIPT, include_str!("page/gestures.js")),
];

pub(crate) struct Routes {
    /// What messages call the program.
    pub name: String,
    /// What its pictures are called after.
    pub stem: String,
    pub board: Arc<Board>,
    pub saves: Arc<Saves>,
}

#[derive(Serialize)]
struct State<'a> {
    name: &'a str,
    stem: &'a str,
    #[serde(flatten)]
    news: News,
}

impl Routes {
    pub fn answer(&self, method: &Method, url: &str) -> Reply {
        let (path, query) = url.split_once('?').unwrap_or((url, ""));
        let reply = match (method, path) {
            (Method::Post, "/seed") => self.reseed(Query(query)),
            (Method::Get | Method::Head, _) => self.get(path, Query(query)),
            _ => Err(Reply::refusal(405, "that can't be done here")),
        };
        reply.unwrap_or_else(|refusal| refusal)
    }

    fn reseed(&self, query: Query) -> Result<Reply, Reply> {
        let seed = query.optional("value")?.unwrap_or_else(fresh_seed);
        self.board.set_seed(seed);
        self.saves.request_run();
        Ok(json(&seed.to_string()))
    }

    fn get(&self, path: &str, query: Query) -> Result<Reply, Reply> {
        let reply = match path {
            "/state" => {
                let news = self.board.news(query.optional("seen")?);
                Ok(json(&State { name: &self.name, stem: &self.stem, news }))
            }
            "/picture.png" => {
                let (reel, frame) = self.frame(query)?;
                reel.png(frame).map(|png| Reply::ok("image/png", png))
            }
            "/picture.svg" => {
                let (reel, frame) = self.frame(query)?;
                reel.svg(frame).map(|svg| Reply::ok("image/svg+xml", svg))
            }
            "/color" => {
                let (reel, frame) = self.frame(query)?;
                let color = reel.color(frame, query.required("x")?, query.required("y")?);
                color.map(|color| json(&color.map(|color| color.to_pixel().to_le_bytes())))
            }
            "/source" => {
                let (reel, frame) = self.frame(query)?;
                let (x, y): (u16, u16) = (query.required("x")?, query.required("y")?);
                let reach: u16 = query.optional("reach")?.unwrap_or_default();
                let hits = reel.pick(frame, Point::new(x.into(), y.into()), reach.into());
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
    fn frame(&self, query: Query) -> Result<(Arc<Reel>, usize), Reply> {
        let missing = || Reply::refusal(404, "there is no such picture");
        let reel = self.board.reel(query.optional("reel")?).ok_or_else(missing)?;
        let frame = query.optional("frame")?.unwrap_or(reel.len().saturating_sub(1));
        if frame < reel.len() { Ok((reel, frame)) } else { Err(missing()) }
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
