//! The life of a session, and which code answers which message.

use std::io;

use gfxc_frontend::Frontend;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notify, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use crate::client::{self, Client};
use crate::documents::Documents;
use crate::features::diagnostics::Publisher;
use crate::features::{
    colors, completion, fixes, hover, navigation, outline, rename, signature_help,
};
use crate::transport::Transport;
use crate::workspace::Workspace;
use crate::{NewLoader, capabilities, uri};

/// An error's code and message.
type Refusal = (ErrorCode, String);
type Answer = Result<Value, Refusal>;

/// Runs a session from `initialize` to `exit`.
pub fn run(
    transport: Transport,
    frontends: &[&'static dyn Frontend],
    new_loader: NewLoader,
) -> io::Result<()> {
    let mut server = Server { transport, frontends, new_loader, phase: Phase::Starting };
    while let Some(message) = server.transport.receive()? {
        match message {
            Message::Notification(exit) if exit.method == notify::Exit::METHOD => break,
            Message::Notification(notification) => server.notice(notification)?,
            Message::Request(request) => server.respond(request)?,
            Message::Response(_) => {}
        }
        // While changes are waiting, a check would be out of date before it was done.
        if server.transport.is_idle() {
            server.publish()?;
        }
    }
    match server.phase {
        Phase::ShutDown => Ok(()),
        _ => Err(io::Error::other("the editor left without asking for a shutdown")),
    }
}

struct Server<'a> {
    transport: Transport,
    frontends: &'a [&'static dyn Frontend],
    new_loader: NewLoader,
    phase: Phase,
}

enum Phase {
    Starting,
    Running(Session),
    ShutDown,
}

struct Session {
    client: Client,
    documents: Documents,
    publisher: Publisher,
}

impl Server<'_> {
    fn publish(&mut self) -> io::Result<()> {
        let Phase::Running(Session { client, documents, publisher }) = &mut self.phase else {
            return Ok(());
        };
        publisher.updates(*client, documents).into_iter().try_for_each(|update| {
            self.transport
                .send(Notification::new(notify::PublishDiagnostics::METHOD.into(), update))
        })
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let answer = if self.transport.is_cancelled(&id) {
            Err((ErrorCode::RequestCanceled, "the request was cancelled".into()))
        } else {
            self.publish()?;
            self.answer(&method, with_valid_uri(params))
        };
        self.transport.send(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (&self.phase, method) {
            (Phase::Starting, ask::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            (Phase::ShutDown, _) | (_, ask::Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, ask::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, ask::ExecuteCommand::METHOD) => {
                let edit = fixes::command_edit(parse(params)?)
                    .map_err(|reason| (ErrorCode::InvalidParams, reason))?;
                (self.transport.request(ask::ApplyWorkspaceEdit::METHOD, json!({ "edit": edit })))
                    .map_err(|error| (ErrorCode::InternalError, error.to_string()))?;
                Ok(Value::Null)
            }
            (Phase::Running(session), _) => session.query(method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        if let Some(id) = client::process_id(params) {
            self.transport.end_with_process(id);
        }
        let client = Client::new(params);
        let documents = Documents::new(client::folders(params), self.new_loader);
        self.phase = Phase::Running(Session { client, documents, publisher: Publisher::default() });
        capabilities::introduction(client)
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let Phase::Running(session) = &mut self.phase else { return Ok(()) };
        if method == notify::Initialized::METHOD && session.client.watches_files {
            let watchers = capabilities::file_watchers(self.frontends);
            return self.transport.request(ask::RegisterCapability::METHOD, watchers);
        }
        session.update(&method, with_valid_uri(params), self.frontends).or_else(|error| {
            let log = lsp_types::LogMessageParams {
                typ: lsp_types::MessageType::ERROR,
                message: format!("ignored a malformed `{method}`: {error}"),
            };
            self.transport.send(Notification::new(notify::LogMessage::METHOD.into(), log))
        })
    }
}

impl Session {
    /// Answers a request about a buffer. Nothing is known about one that isn't open.
    fn query(&self, method: &str, params: Value) -> Answer {
        let uri = params["textDocument"]["uri"].as_str().and_then(|uri| uri.parse().ok());
        let active = uri.and_then(|uri| self.documents.get(&uri));
        let workspace = active.map(|active| Workspace {
            client: self.client,
            documents: &self.documents,
            active,
        });
        macro_rules! route {
            ($($request:ident => $handler:expr,)*) => {
                match method {
                    $(ask::$request::METHOD => {
                        let params: <ask::$request as ask::Request>::Params = parse(params)?;
                        IntoAnswer::into_answer(workspace.map(|it| $handler(&it, params)))
                    })*
                    _ => Err((ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
                }
            };
        }
        route! {
            Completion => completion::complete,
            SignatureHelpRequest => signature_help::help,
            HoverRequest => hover::hover,
            GotoDefinition => navigation::definition,
            References => navigation::references,
            DocumentHighlightRequest => navigation::highlights,
            PrepareRenameRequest => rename::prepare,
            Rename => rename::rename,
            DocumentSymbolRequest => outline::outline,
            DocumentColor => colors::swatches,
            ColorPresentationRequest => colors::spellings,
            CodeActionRequest => fixes::quick_fixes,
        }
    }

    fn update(
        &mut self,
        method: &str,
        params: Value,
        frontends: &[&'static dyn Frontend],
    ) -> serde_json::Result<()> {
        let documents = &mut self.documents;
        match method {
            notify::DidOpenTextDocument::METHOD => {
                let params: lsp_types::DidOpenTextDocumentParams = from_value(params)?;
                documents.open(params.text_document, frontends);
            }
            notify::DidChangeTextDocument::METHOD => {
                documents.change(from_value(params)?, self.client.encoding);
            }
            notify::DidCloseTextDocument::METHOD => {
                let params: lsp_types::DidCloseTextDocumentParams = from_value(params)?;
                documents.close(&params.text_document.uri);
            }
            notify::DidSaveTextDocument::METHOD
            | notify::DidChangeWatchedFiles::METHOD
            | notify::DidCreateFiles::METHOD
            | notify::DidRenameFiles::METHOD
            | notify::DidDeleteFiles::METHOD => documents.reread_disk(),
            notify::DidChangeWorkspaceFolders::METHOD => {
                let removed = client::folder_paths(&params["event"]["removed"]);
                documents.folders.retain(|folder| !removed.contains(folder));
                documents.folders.extend(client::folder_paths(&params["event"]["added"]));
                documents.reread_disk();
            }
            _ => {}
        }
        Ok(())
    }
}

fn with_valid_uri(mut params: Value) -> Value {
    if let Some(Value::String(text)) = params.pointer_mut("/textDocument/uri") {
        *text = uri::escape(text);
    }
    params
}

fn parse<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

/// What a feature returns: a result if there is one, a list, or a refusal for the user to read.
trait IntoAnswer: Sized {
    /// `outcome` is `None` if the buffer isn't open.
    fn into_answer(outcome: Option<Self>) -> Answer;
}

impl<T: serde::Serialize> IntoAnswer for Option<T> {
    fn into_answer(outcome: Option<Self>) -> Answer {
        Ok(json!(outcome))
    }
}

impl<T: serde::Serialize> IntoAnswer for Vec<T> {
    fn into_answer(outcome: Option<Self>) -> Answer {
        Ok(json!(outcome.unwrap_or_default()))
    }
}

impl<T: serde::Serialize> IntoAnswer for Result<T, String> {
    fn into_answer(outcome: Option<Self>) -> Answer {
        let outcome = outcome.unwrap_or_else(|| Err("this isn't an open program".into()));
        outcome.map(|result| json!(result)).map_err(|reason| (ErrorCode::RequestFailed, reason))
    }
}
