//! Well-known text, in its first and second versions and in Esri's: `KEYWORD["name", 1, CHILD[…]]`.

/// Real ones nest about six deep.
const DEEPEST: usize = 32;

#[derive(Default)]
pub struct Node {
    /// In upper case.
    pub keyword: String,
    /// The names and numbers, in order.
    pub values: Vec<String>,
    pub children: Vec<Node>,
}

/// Lower-case letters and digits alone, since each dialect spells names in its own way.
pub fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
}

/// A nameless node that holds all of the text's, of which Esri's may have two.
pub fn parse(text: &str) -> Option<Node> {
    let (mut open, mut word, mut is_quoted) = (vec![Node::default()], String::new(), false);
    for c in text.chars() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => word.push(c),
            '[' | '(' if open.len() < DEEPEST => {
                open.push(Node { keyword: plain(&std::mem::take(&mut word)).to_uppercase(), ..Node::default() })
            }
            '[' | '(' => return None,
            ',' | ']' | ')' => {
                if !word.trim().is_empty() {
                    open.last_mut()?.values.push(word.trim().into());
                }
                word.clear();
                if c != ',' {
                    let closed = open.pop()?;
                    open.last_mut()?.children.push(closed);
                }
            }
            _ => word.push(c),
        }
    }
    open.pop().filter(|root| open.is_empty() && !root.children.is_empty())
}

impl Node {
    pub fn is(&self, keywords: &[&str]) -> bool {
        keywords.contains(&self.keyword.as_str())
    }

    /// The first node, at any depth, with one of these keywords.
    pub fn find(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find_map(|child| if child.is(keywords) { Some(child) } else { child.find(keywords) })
    }

    pub fn name(&self) -> String {
        plain(self.values.first().map_or("", String::as_str))
    }

    fn number(&self) -> Option<f64> {
        self.values.get(1)?.parse().ok()
    }

    /// The metres, or radians, in a unit of this system's axes.
    pub fn unit(&self) -> Option<f64> {
        let axes = self.children.iter().filter(|child| child.is(&["AXIS"]));
        let mut parts = self.children.iter().chain(axes.flat_map(|axis| &axis.children));
        parts.find(|part| part.is(&["UNIT", "LENGTHUNIT", "ANGLEUNIT"]))?.number()
    }

    /// The projection's parameter whose plain name holds one of these.
    pub fn parameter(&self, names: &[&str]) -> Option<f64> {
        let holder = self.find(&["CONVERSION"]).unwrap_or(self);
        let is_wanted = |part: &&Self| part.is(&["PARAMETER"]) && names.iter().any(|name| part.name().contains(name));
        holder.children.iter().find(is_wanted)?.number()
    }

    pub fn epsg_code(&self) -> Option<u16> {
        self.children
            .iter()
            .find(|part| part.is(&["AUTHORITY", "ID"]) && part.name() == "epsg")?
            .values
            .get(1)?
            .parse()
            .ok()
    }
}
