//! All that the server offers. No path here leads to a file.

use std::str::FromStr;
use std::sync::Arc;

use gfxc_driver::Format;
use gfxc_ir::drawing::kurbo::Point;
use percent_encoding::percent_decode_str;
use serde::Serialize;

use crate::http::Reply;
use crate::state::StateUpdate;
use crate::{FileWatcher, FrameStore, PreviewState, page};

/// What a picture can be downloaded as, besides the PNG that is kept: its extension and its type.
const EXPORTS: &[(&str, &str)] =
    &[("svg", "image/svg+xml"), ("pdf", "application/pdf"), ("gif", "image/gif")];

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
            ("POST", "/parameter") => self.set_parameter(Query(query)),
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

    fn set_parameter(&self, query: Query) -> Result<Reply, Reply> {
        let name = query.text("name").ok_or(Reply::refusal(400, "`name` is missing"))?;
        self.state.set_parameter(name, query.text("value"));
        self.watcher.request_run();
        Ok(json(&()))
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
            _ if let Some((format, content_type)) = export_at(path) => {
                let (frames, frame) = self.frame(query)?;
                frames.export(frame, format).map(|file| Reply::ok(content_type, file))
            }
            _ => Ok(page::file(path).ok_or(Reply::refusal(404, "there is no such page"))?),
        };
        reply.map_err(|why| Reply::refusal(409, &why))
    }

    /// The picture that a query names: by default the last of those that are shown.
    fn frame(&self, query: Query) -> Result<(Arc<FrameStore>, usize), Reply> {
        let missing = || Reply::refusal(404, "there is no such picture");
        let frames = self.state.frames(query.optional("run")?).ok_or_else(missing)?;
        let frame = query.optional("frame")?.unwrap_or(frames.len().saturating_sub(1));
        if frame < frames.len() { Ok((frames, frame)) } else { Err(missing()) }
    }
}

fn export_at(path: &str) -> Option<(Format, &'static str)> {
    let extension = path.strip_prefix("/picture.")?;
    let (_, content_type) = EXPORTS.iter().find(|(known, _)| *known == extension)?;
    Some((Format::from_extension(extension)?, content_type))
}

fn json(value: &impl Serialize) -> Reply {
    Reply::ok("application/json", serde_json::to_vec(value).unwrap_or_default())
}

/// The part of a URL after `?`.
#[derive(Clone, Copy)]
struct Query<'a>(&'a str);

impl Query<'_> {
    fn text(self, name: &str) -> Option<String> {
        let value =
            self.0.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))?;
        Some(percent_decode_str(value).decode_utf8_lossy().into())
    }

    /// A whole number.
    fn optional<T: FromStr>(self, name: &str) -> Result<Option<T>, Reply> {
        self.text(name).map(|value| value.parse()).transpose().map_err(|_| Self::bad(name))
    }

    fn required<T: FromStr>(self, name: &str) -> Result<T, Reply> {
        self.optional(name)?.ok_or_else(|| Self::bad(name))
    }

    fn bad(name: &str) -> Reply {
        Reply::refusal(400, &format!("`{name}` must be a whole number within its range"))
    }
}
