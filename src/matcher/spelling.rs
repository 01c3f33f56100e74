//! The standard spelling of a class.

use crate::alphabet::{Alphabet, Class, ClassId, Classes};

pub fn spell_class(id: ClassId, classes: &mut Classes) -> String {
    let class = classes[id];
    let letters: Vec<u8> = match classes.alphabet() {
        _ if id == ClassId::ANY => {
            return if classes.alphabet() == Alphabet::Dna { "N" } else { "." }.into();
        }
        Alphabet::Dna => b"ACGT".into(),
        Alphabet::Protein => b"ACDEFGHIKLMNOPQRSTUVWY*".into(),
        Alphabet::Text => (0..=u8::MAX).collect(),
    };
    if classes.alphabet() == Alphabet::Dna
        && let Some(&code) = b"ACGTRYSWKMBDHV".iter().find(|&&code| classes.letter(code) == id)
    {
        return char::from(code).into();
    }
    if let Some(&mask) = b"NX".iter().find(|&&mask| {
        classes.alphabet() != Alphabet::Text
            && class.bytes().all(|byte| byte.to_ascii_uppercase() == mask)
    }) {
        let is_residue = classes.alphabet() == Alphabet::Protein && mask == b'N';
        return format!("{}{}", if is_residue { "" } else { "\\" }, char::from(mask));
    }
    let list = |class: Class| -> Vec<String> {
        letters
            .iter()
            .filter(|&&letter| class.contains(letter))
            .map(|&letter| escape(letter))
            .collect()
    };
    // Only a negated class holds a byte that is no letter.
    let is_negated = if classes.alphabet() == Alphabet::Text {
        class.bytes().count() > 128
    } else {
        class.contains(b'-')
    };
    match &list(class)[..] {
        _ if is_negated => format!("[^{}]", list(Class::of(|byte| !class.contains(byte))).concat()),
        [letter] => letter.clone(),
        members => format!("[{}]", members.concat()),
    }
}

fn escape(letter: u8) -> String {
    match letter {
        b'<' | b'>' | b'[' | b']' | b'{' | b'(' | b'.' | b'^' | b'$' | b'~' | b'\\' | b'-' => {
            format!("\\{}", char::from(letter))
        }
        b' '..=b'~' => char::from(letter).into(),
        _ => format!("\\x{letter:02X}"),
    }
}
