//! The life of a session, and which code answers which message.

use std::io;

use gfxc_frontend::{Frontend, Loader};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as notify, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use serde_json::{Value, json};

use crate::client::{self, Client};
use crate::features::diagnostics::Publisher;
use crate::features::{
    colors, completion, fixes, hover, navigation, outline, rename, signature_help,
};
use crate::transport::Transport;
use crate::uri;
use crate::workspace::Workspace;

/// A result, or an error's code and message.
type Answer = Result<Value, (ErrorCode, String)>;

/// Runs a session from `initialize` to `exit`.
pub fn run(
    transport: Transport,
    frontends: &[&'static dyn Frontend],
    disk: &dyn Loader,
) -> io::Result<()> {
    let mut server = Server { transport, frontends, disk, phase: Phase::Starting };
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
    disk: &'a dyn Loader,
    phase: Phase<'a>,
}

enum Phase<'a> {
    Starting,
    Running(Workspace<'a>, Publisher),
    ShutDown,
}

impl Server<'_> {
    fn publish(&mut self) -> io::Result<()> {
        let Phase::Running(workspace, publisher) = &mut self.phase else { return Ok(()) };
        publisher.updates(workspace).into_iter().try_for_each(|update| {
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
            (Phase::Starting, ask::Initialize::METHOD) => {
                let (client, folders) = (Client::new(&params), client::folders(&params));
                let workspace = Workspace::new(client, self.frontends, folders, self.disk);
                self.phase = Phase::Running(workspace, Publisher::default());
                Ok(introduction(client))
            }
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
            (Phase::Running(workspace, _), _) => query(workspace, method, params),
        }
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let Phase::Running(workspace, _) = &mut self.phase else { return Ok(()) };
        if method == notify::Initialized::METHOD && workspace.client.watches_files {
            return self.transport.send(watch_request(self.frontends));
        }
        update(workspace, &method, with_valid_uri(params)).or_else(|error| {
            let log = lsp_types::LogMessageParams {
                typ: lsp_types::MessageType::ERROR,
                message: format!("ignored a malformed `{method}`: {error}"),
            };
            self.transport.send(Notification::new(notify::LogMessage::METHOD.into(), log))
        })
    }
}

fn introduction(client: Client) -> Value {
    json!({
        "serverInfo": { "name": "gfxc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": client.encoding.kind(),
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                "save": true,
            },
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentSymbolProvider": true,
            "colorProvider": true,
            "codeActionProvider": { "codeActionKinds": [lsp_types::CodeActionKind::QUICKFIX] },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

/// Asks to hear of changes to files that aren't open, since they may be imported.
fn watch_request(frontends: &[&dyn Frontend]) -> Request {
    let watchers: Vec<_> = (frontends.iter())
        .map(|frontend| json!({ "globPattern": format!("**/*.{}", frontend.extension()) }))
        .collect();
    let method = notify::DidChangeWatchedFiles::METHOD;
    let watch =
        json!({ "id": method, "method": method, "registerOptions": { "watchers": watchers } });
    let params = json!({ "registrations": [watch] });
    Request::new(RequestId::from(0), ask::RegisterCapability::METHOD.into(), params)
}

fn with_valid_uri(mut params: Value) -> Value {
    if let Some(Value::String(text)) = params.pointer_mut("/textDocument/uri") {
        *text = uri::escape(text);
    }
    params
}

fn query(workspace: &Workspace, method: &str, params: Value) -> Answer {
    macro_rules! route {
        ($($request:ident => $handler:expr,)*) => {
            match method {
                $(ask::$request::METHOD => {
                    let params: <ask::$request as ask::Request>::Params =
                        serde_json::from_value(params)
                            .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
                    $handler(workspace, params).into_answer()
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

/// What a feature returns: a result if there is one, a list, or a refusal for the user to read.
trait IntoAnswer {
    fn into_answer(self) -> Answer;
}

impl<T: serde::Serialize> IntoAnswer for Option<T> {
    fn into_answer(self) -> Answer {
        Ok(json!(self))
    }
}

impl<T: serde::Serialize> IntoAnswer for Vec<T> {
    fn into_answer(self) -> Answer {
        Ok(json!(self))
    }
}

impl<T: serde::Serialize> IntoAnswer for Result<T, String> {
    fn into_answer(self) -> Answer {
        self.map(|result| json!(result)).map_err(|reason| (ErrorCode::RequestFailed, reason))
    }
}

fn update(workspace: &mut Workspace, method: &str, params: Value) -> serde_json::Result<()> {
    use serde_json::from_value;
    match method {
        notify::DidOpenTextDocument::METHOD => {
            let params: lsp_types::DidOpenTextDocumentParams = from_value(params)?;
            workspace.open(params.text_document);
        }
        notify::DidChangeTextDocument::METHOD => workspace.change(from_value(params)?),
        notify::DidCloseTextDocument::METHOD => {
            let params: lsp_types::DidCloseTextDocumentParams = from_value(params)?;
            workspace.close(&params.text_document.uri);
        }
        notify::DidSaveTextDocument::METHOD | notify::DidChangeWatchedFiles::METHOD => {
            workspace.reread_disk();
        }
        notify::DidChangeWorkspaceFolders::METHOD => {
            let lsp_types::DidChangeWorkspaceFoldersParams { event } = from_value(params)?;
            let path = |folder: &lsp_types::WorkspaceFolder| uri::to_path(&folder.uri);
            let removed: Vec<_> = event.removed.iter().filter_map(path).collect();
            workspace.folders.retain(|folder| !removed.contains(folder));
            workspace.folders.extend(event.added.iter().filter_map(path));
        }
        _ => {}
    }
    Ok(())
}
