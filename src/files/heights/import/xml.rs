//! Finds elements in the flat XML that GDAL writes its metadata in.

pub struct Element<'a> {
    attributes: &'a str,
    pub body: &'a str,
}

/// Each `<name …>…</name>`, at any depth.
pub fn elements<'a>(xml: &'a str, name: &str) -> Vec<Element<'a>> {
    let closing = format!("</{name}>");
    let element = |rest: &'a str| {
        let (attributes, rest) =
            rest.split_once('>').filter(|(attributes, _)| attributes.chars().next().is_none_or(char::is_whitespace))?;
        Some(Element { attributes, body: rest.split_once(&closing)?.0 })
    };
    xml.split(&format!("<{name}")).skip(1).filter_map(element).collect()
}

impl Element<'_> {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let value = self.attributes.split_once(&format!(" {name}="))?.1;
        value.get(1..)?.split(['"', '\'']).next()
    }

    pub fn text(&self) -> String {
        let entities = [("&quot;", "\""), ("&lt;", "<"), ("&gt;", ">"), ("&apos;", "'"), ("&amp;", "&")];
        entities.iter().fold(self.body.trim().into(), |text: String, (entity, plain)| text.replace(entity, plain))
    }
}
