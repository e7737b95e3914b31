//! Just enough JSON to read what Cargo writes. A crate for it would cost every user's build more than
//! the rest of this folder.

/// A value. A number, a `bool` or `null` is its text.
pub enum Json {
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

static ABSENT: Json = Json::List(Vec::new());

impl Json {
    pub fn parse(mut text: &str) -> Option<Self> {
        value(&mut text)
    }

    /// The field, or else a value that has nothing.
    pub fn get(&self, name: &str) -> &Self {
        let Self::Object(fields) = self else {
            return &ABSENT;
        };
        fields
            .iter()
            .find(|(own, _)| own == name)
            .map_or(&ABSENT, |(_, value)| value)
    }

    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            _ => &[],
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => "",
        }
    }

    pub fn texts(&self) -> Vec<String> {
        self.items()
            .iter()
            .map(|item| item.text().to_owned())
            .collect()
    }
}

fn value(text: &mut &str) -> Option<Json> {
    if take(text, b'"') {
        return string(text).map(Json::Text);
    } else if take(text, b'[') {
        let mut items = Vec::new();
        while !take(text, b']') {
            items.push(value(text)?);
            take(text, b',');
        }
        return Some(Json::List(items));
    } else if take(text, b'{') {
        let mut fields = Vec::new();
        while !take(text, b'}') {
            let name = take(text, b'"').then(|| string(text))??;
            fields.push((name, take(text, b':').then(|| value(text))??));
            take(text, b',');
        }
        return Some(Json::Object(fields));
    }
    let (word, rest) = text.split_at(text.find([',', ']', '}']).filter(|&end| end > 0)?);
    *text = rest;
    Some(Json::Text(word.trim().to_owned()))
}

/// Passes `byte` if it is next, white space aside.
fn take(text: &mut &str, byte: u8) -> bool {
    *text = text.trim_ascii_start();
    let is_next = text.as_bytes().first() == Some(&byte);
    if is_next {
        *text = &text[1..];
    }
    is_next
}

/// The rest of a string whose first quote has been passed.
fn string(text: &mut &str) -> Option<String> {
    let mut characters = text.chars();
    let mut value = String::new();
    loop {
        value.push(match characters.next()? {
            '"' => break,
            '\\' => match characters.next()? {
                // Cargo escapes only control characters in this way, and no path or name has one.
                'u' => characters.nth(3).map(|_| ' ')?,
                'b' | 'f' | 'n' | 'r' | 't' => ' ',
                other => other,
            },
            other => other,
        });
    }
    *text = characters.as_str();
    Some(value)
}

#[test]
fn nested_values_and_escapes_are_read() {
    let json =
        Json::parse(r#"{"a": [[18446744073709551615, "x"], []], "b": "[\"c:\\é\"]"}"#).unwrap();
    assert_eq!(
        json.get("a").items()[0].texts(),
        ["18446744073709551615", "x"]
    );
    assert_eq!(
        Json::parse(json.get("b").text().replace('\\', "/").as_str())
            .unwrap()
            .texts(),
        ["c:/é"]
    );
    assert!(json.get("absent").items().is_empty());
    assert!(Json::parse(r#"{"a": [1, "#).is_none());
}
