//! The manual page.

use std::io::Write;

use anyhow::Result;
use clap::CommandFactory;

use super::arguments::Arguments;
use super::help;

/// One page for all commands.
pub fn manual() -> Result<Vec<u8>> {
    let (mut command, mut page) = (Arguments::command(), Vec::new());
    command.build();
    let manual = clap_mangen::Man::new(command.clone());
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    manual.render_synopsis_section(&mut page)?;
    let verbatim = |text: &str| {
        text.replace('\\', "\\e")
            .replace('-', "\\-")
            .replace('\'', "\\(aq")
            .replace("\n.", "\n\\&.")
    };
    let (examples, reference) = (verbatim(help::EXAMPLES), verbatim(help::REFERENCE));
    writeln!(
        page,
        ".SH DESCRIPTION\nQuote the pattern: < and > are the shell's.\n.PP\n.nf\n{examples}\n\n{reference}\n.fi"
    )?;
    for subcommand in command.get_subcommands() {
        let about = subcommand.get_about().unwrap_or_default();
        writeln!(page, ".SH \"VLG {}\"\n{about}.", subcommand.get_name().to_uppercase())?;
        // The manual would leave out the words on a flag that `-h` hides.
        let (shown, mut options) =
            (subcommand.clone().mut_args(|flag| flag.hide_short_help(false)), Vec::new());
        clap_mangen::Man::new(shown).render_options_section(&mut options)?;
        page.extend(String::from_utf8(options)?.replace(".SH OPTIONS\n", "").bytes());
    }
    Ok(page)
}
