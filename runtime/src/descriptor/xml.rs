//! The final XER encoding instructions of a type (X.693 15), in the form that a codec wants.
//! BASIC-XER and CXER ignore them.

/// What EXTENDED-XER does with a type where it is used.
#[derive(Clone, Copy, Debug)]
pub struct Xml {
    /// The local name of the element or attribute, where NAME has changed it from the identifier
    /// or, without one, from the type's name. For an item without an identifier it is that of the
    /// type referred to.
    pub name: Option<&'static str>,
    /// The namespace of that name.
    pub namespace: Option<Namespace>,
    /// Whether GLOBAL-DEFAULTS MODIFIED-ENCODINGS is in effect.
    pub modified: bool,
    /// The namespace of the control attributes, such as `type` and `nil`.
    pub control: Namespace,
    /// What stands in the place of an element, if anything does.
    pub role: Role,
    /// BASE64.
    pub base64: bool,
    /// DECIMAL.
    pub decimal: bool,
    /// EMBED-VALUES.
    pub embed_values: bool,
    /// LIST.
    pub list: bool,
    /// USE-NIL.
    pub use_nil: bool,
    /// USE-NUMBER.
    pub use_number: bool,
    /// USE-ORDER.
    pub use_order: bool,
    /// USE-QNAME.
    pub use_qname: bool,
    /// USE-TYPE.
    pub use_type: bool,
    /// USE-UNION.
    pub use_union: bool,
    /// Whether the content is character data alone. Set where the role is not `Element`.
    pub is_text: bool,
    /// WHITESPACE.
    pub whitespace: Whitespace,
    /// DEFAULT-FOR-EMPTY: the character data that empty content stands for.
    pub default_for_empty: Option<&'static str>,
    /// The index of the alternative that this data belongs to, if it is that of a USE-UNION.
    pub default_alternative: Option<usize>,
    /// TEXT: each identifier that it applies to, with its text, whether or not that differs.
    pub texts: &'static [(&'static str, &'static str)],
    /// NAME with qualifying information: each identifier that it applies to, with the name of the
    /// empty element that stands for it.
    pub value_names: &'static [(&'static str, &'static str)],
    /// NAMESPACE with qualifying information: that of the elements for control characters.
    pub value_namespace: Option<Namespace>,
    /// PI-OR-COMMENT: markup for before the tag, before the value, after the value and after the tag.
    pub markup: [&'static str; 4],
}

/// A namespace, and the prefix that the module recommends for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Namespace {
    /// The namespace name.
    pub uri: &'static str,
    /// The recommended prefix.
    pub prefix: Option<&'static str>,
}

/// What a value is in its parent's XML. An outermost value is always an element.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    /// An element.
    Element,
    /// ATTRIBUTE.
    Attribute,
    /// ANY-ATTRIBUTES, on the list.
    AnyAttributes(Wildcard),
    /// ANY-ELEMENT, on the string.
    AnyElement(Wildcard),
    /// UNTAGGED: its content alone.
    Untagged {
        /// The elements that the content can start with.
        starts: &'static [Start],
        /// Whether the content can have no element.
        may_be_empty: bool,
    },
}

/// An element that untagged content can start with.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    /// The one with this namespace name and local name.
    Name(Option<&'static str>, &'static str),
    /// Any that ANY-ELEMENT allows.
    Any(Wildcard),
}

/// The namespaces that ANY-ATTRIBUTES or ANY-ELEMENT allows; `None` is ABSENT.
#[derive(Clone, Copy, Debug)]
pub enum Wildcard {
    /// FROM these.
    From(&'static [Option<&'static str>]),
    /// EXCEPT these; with none, every namespace.
    Except(&'static [Option<&'static str>]),
}

/// What WHITESPACE asks of a decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whitespace {
    /// There is no such instruction.
    Preserve,
    /// REPLACE.
    Replace,
    /// COLLAPSE.
    Collapse,
}

impl Xml {
    /// No instruction.
    pub const NONE: Self = Self {
        name: None,
        namespace: None,
        modified: false,
        control: Namespace { uri: "urn:oid:2.1.5.2.0.1", prefix: Some("asn1") },
        role: Role::Element,
        base64: false,
        decimal: false,
        embed_values: false,
        list: false,
        use_nil: false,
        use_number: false,
        use_order: false,
        use_qname: false,
        use_type: false,
        use_union: false,
        is_text: false,
        whitespace: Whitespace::Preserve,
        default_for_empty: None,
        default_alternative: None,
        texts: &[],
        value_names: &[],
        value_namespace: None,
        markup: [""; 4],
    };
}

impl Wildcard {
    /// Whether a name in `namespace` is allowed.
    pub fn allows(&self, namespace: Option<&str>) -> bool {
        let listed = |uris: &[Option<&str>]| uris.contains(&namespace);
        match self {
            Self::From(uris) => listed(uris),
            Self::Except(uris) => !listed(uris),
        }
    }
}
