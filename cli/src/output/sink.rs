//! The sink that gives each picture a file name.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use gfxc_driver::codes::PICTURE_NAME;
use gfxc_driver::output::{Destination, PictureRequest, info, with_format};
use gfxc_driver::{Format, PictureSink};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::PictureName;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::{Fault, Stop};
use gfxc_ir::source::Span;
use gfxc_ir::work::lock;

use super::path_map::PathMap;
use super::template::{Values, numbered};
use super::writer::{FileWriter, Target};
use super::{OutputClaims, Template};
use crate::codes;
use crate::resources::FileResources;
use crate::system::paths::real_path;

const MOST_SANDBOX_PICTURES: usize = 10_000;

/// What the user has said about where one program's pictures go.
pub(crate) struct FileNaming {
    /// The program, as messages name it.
    pub program: String,
    pub stem: OsString,
    /// For `{folder}`.
    pub folder: OsString,
    pub directory: PathBuf,
    pub template: Option<Template>,
    /// For `{seed}`.
    pub seed: u64,
    /// Whether the program runs for other seeds too, so that every name must hold this one.
    pub is_one_of_several: bool,
    pub sandbox: bool,
}

/// Writes pictures to files.
pub(crate) struct FileSink<'a> {
    naming: FileNaming,
    resources: &'a FileResources,
    writer: Arc<Mutex<FileWriter>>,
    pictures: usize,
    /// Where the file of frames or pages that was opened last is going.
    sequence: Option<Arc<Mutex<Target>>>,
    /// The paths that the program has named.
    named: PathMap<()>,
    warning: Option<Diagnostic>,
}

impl<'a> FileSink<'a> {
    /// `resources` are what the program reads, none of which it may overwrite by accident.
    pub fn new(naming: FileNaming, resources: &'a FileResources, claims: OutputClaims) -> Self {
        claims.protect(resources.sources());
        let FileNaming { program, template, seed, is_one_of_several, sandbox, .. } = &naming;
        let needs_seed = *is_one_of_several && !template.as_ref().is_some_and(Template::has_seed);
        let suffix = needs_seed.then(|| format!("_{seed}"));
        let run = if *is_one_of_several { &format!("{program} with seed {seed}") } else { program };
        let writer = Arc::new(Mutex::new(FileWriter::new(run, claims, *sandbox, suffix)));
        let named = PathMap::default();
        Self { naming, resources, writer, pictures: 0, sequence: None, named, warning: None }
    }

    /// The files written since this was last called.
    pub fn take_written(&mut self) -> Vec<PathBuf> {
        std::mem::take(&mut lock(&self.writer).written)
    }

    /// Whether the program has output no picture.
    pub fn is_empty(&self) -> bool {
        self.pictures == 0
    }

    fn target(&mut self, name: &PictureName, format: Format, span: Span) -> Result<Target, Stop> {
        match (&self.naming.template, name) {
            (Some(template), _) => Ok(self.chosen_by_user(template, format)),
            (None, PictureName::File(name)) => self.chosen_by_program(name, format, span),
            (None, _) => self.by_default(name, format),
        }
    }

    fn chosen_by_user(&self, template: &Template, format: Format) -> Target {
        let FileNaming { stem, folder, directory, seed, .. } = &self.naming;
        let values = Values { number: self.pictures, stem, folder, seed: *seed };
        let path = directory.join(template.expand(values));
        if template.is_stdout() {
            Target::Stdout
        } else if path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            Target::Stream(path)
        } else if template.has_number() || self.gathers(format) {
            Target::File(path)
        } else {
            self.numbered_if_several(path)
        }
    }

    fn chosen_by_program(
        &mut self,
        name: &str,
        format: Format,
        span: Span,
    ) -> Result<Target, Stop> {
        if Path::new(name).file_name().is_none() || name.ends_with('/') || name.contains('\0') {
            let fault = Fault::new(PICTURE_NAME, format!("`{name}` isn't a file name"));
            return Err(fault.with_label("expected a name such as \"picture.png\"").into());
        }
        let path = self.inside_directory(&with_format(name.as_ref(), format))?;
        if self.named.try_insert(&path, ()).is_err() && self.warning.is_none() {
            let message = format!("this picture replaces an earlier `{}`", path.display());
            let warning = Diagnostic::new(codes::PICTURE_REPLACED, span, message)
                .with_label("the name has been used already")
                .with_help("give each picture its own name, or keep them all with `-o`");
            self.warning = Some(warning);
        }
        Ok(Target::File(path))
    }

    fn by_default(&self, name: &PictureName, format: Format) -> Result<Target, Stop> {
        let file = Path::new(&self.naming.stem).with_added_extension(format.extension());
        let target = match name {
            _ if self.gathers(format) => Target::File(self.inside_directory(&file)?),
            PictureName::Unnamed => self.numbered_if_several(self.inside_directory(&file)?),
            _ => Target::File(self.inside_directory(&numbered(&file, self.pictures))?),
        };
        if let Target::File(path) | Target::OnlyOrFirst(path) = &target
            && let assets @ [_, ..] = self.resources.assets().as_slice()
            && assets.contains(&real_path(path))
        {
            let failure = Failure::unwritable(path, "the program reads that image");
            return Err(failure.with_help("name the picture with `-o`").into());
        }
        Ok(target)
    }

    fn numbered_if_several(&self, path: PathBuf) -> Target {
        match self.pictures {
            1 => Target::OnlyOrFirst(path),
            number => Target::File(numbered(&path, number)),
        }
    }

    /// The path of a name that the user didn't choose. Here the sandbox keeps it in.
    fn inside_directory(&self, name: &Path) -> Result<PathBuf, Fault> {
        if self.naming.sandbox {
            let mut path = self.naming.directory.clone();
            for component in name.components() {
                path.push(component);
                let way_out = match component {
                    Component::ParentDir => "holds `..`",
                    Component::RootDir | Component::Prefix(_) => "is an absolute path",
                    _ if path.is_symlink() => "passes through a symbolic link",
                    _ => continue,
                };
                let message = format!("the sandbox forbids writing `{}`", name.display());
                return Err(Fault::new(codes::OUTSIDE_SANDBOX, message)
                    .with_label(format!("this picture's name {way_out}"))
                    .with_help("in the sandbox, pictures go only under the folder of `-d`"));
            }
        }
        Ok(self.naming.directory.join(name))
    }

    fn count_picture(&mut self) -> Result<(), Fault> {
        self.pictures += 1;
        if self.naming.sandbox && self.pictures > MOST_SANDBOX_PICTURES {
            let message = "the sandbox's limit of 10,000 pictures was reached";
            return Err(Fault::new(codes::TOO_MANY_PICTURES, message)
                .with_label("this picture is one too many"));
        }
        Ok(())
    }
}

impl PictureSink for FileSink<'_> {
    fn gathers(&self, format: Format) -> bool {
        let is_numbered = self.naming.template.as_ref().is_some_and(Template::has_number);
        format.is_animation() || (info(format).has_pages && !is_numbered)
    }

    fn open(&mut self, picture: PictureRequest) -> Result<Destination, Stop> {
        let PictureRequest { name, format, span } = picture;
        self.count_picture()?;
        let target = Arc::new(Mutex::new(self.target(name, format, span)?));
        if self.gathers(format) {
            self.sequence = Some(target.clone());
        }
        let writer = self.writer.clone();
        Ok(Box::new(move |bytes: &mut dyn Read| {
            let target = lock(&target).clone();
            lock(&writer).deliver(target, bytes)
        }))
    }

    fn add_frame(&mut self, picture: PictureRequest, is_renamed: bool) -> Result<(), Stop> {
        self.count_picture()?;
        // Frames or pages with different names leave their file with none of them.
        if let Some(target) = &self.sequence
            && is_renamed
            && self.naming.template.is_none()
        {
            *lock(target) = self.by_default(picture.name, picture.format)?;
        }
        Ok(())
    }

    fn finish(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), Stop> {
        warnings.extend(self.warning.take());
        Ok(lock(&self.writer).finish()?)
    }
}
