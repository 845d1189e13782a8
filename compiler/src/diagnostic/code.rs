//! The stable codes of diagnostics. `docs/diagnostics.md` is made from this table.

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// The schema is invalid.
    Error,
    /// The schema departs from the standard as published modules do: an error under `--strict`.
    Departure,
    /// The schema is valid, but may not do what its author meant.
    Warning,
    /// A change between two valid versions breaks peers that use the old one.
    Break,
}

macro_rules! codes {
    ($($variant:ident $name:literal $level:ident $meaning:literal $remedy:literal;)*) => {
        /// A kind of finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Code {
            $(#[doc = $meaning] $variant,)*
        }

        impl Code {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The code as users see and type it.
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(crate) fn level(self) -> Level {
                match self { $(Self::$variant => Level::$level,)* }
            }

            /// What the code stands for.
            #[cfg(test)]
            pub(crate) fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }

            /// The remedy to show when a diagnostic has none of its own.
            pub(crate) fn remedy(self) -> &'static str {
                match self { $(Self::$variant => $remedy,)* }
            }
        }
    };
}

codes! {
    // Syntax
    WordProcessor "word-processor" Error
        "A word processor has replaced characters of the notation."
        "Restore the plain quotes, hyphens and dots.";
    Limit "limit" Error
        "The schema nests, refers or expands further than the compiler follows."
        "Shorten the chain of definitions, or give inner parts names of their own.";
    AnyType "any-type" Departure
        "ANY and ANY DEFINED BY belong to X.208. They are read as open types."
        "Use a type field of a class, such as TYPE-IDENTIFIER.&Type.";
    MacroDefinition "macro-definition" Departure
        "Macros belong to X.208. The definition is skipped."
        "Use an information object class.";
    MacroUse "macro-use" Departure
        "An assignment in the notation of a macro is skipped, as is a value that needs it."
        "Use an information object, or a plain type or value.";
    UnnamedComponent "unnamed-component" Departure
        "A component has no identifier, as X.208 allowed. It is named after its type."
        "Give the component an identifier.";
    Underscore "underscore" Departure
        "A name has an underscore."
        "Use a hyphen.";
    BuiltInImported "built-in-imported" Departure
        "IMPORTS or EXPORTS lists a built-in type. The built-in type is used."
        "Remove the name from the list.";
    BuiltInDefined "built-in-defined" Departure
        "A module defines a built-in type. The built-in type is used."
        "Remove the assignment.";
    ReservedName "reserved-name" Departure
        "A module defines a type whose name X.680 has reserved since 2008, such as DATE. Its own definition is used."
        "Rename the type.";
    MissingColon "missing-colon" Departure
        "A CHOICE or ANY value has no colon, as in X.208."
        "Write `alternative : value` or `Type : value`.";
    EmptySet "empty-set" Departure
        "A set has no element and no extension marker, or a value set has no root. A value set is then not checked."
        "Write `{ ... }` for an object set, and give a value set a value.";
    ModuleOidName "module-oid-name" Departure
        "A module's object identifier has a name that stands for no known arc."
        "Write the arc as name(number).";
    IriWithoutSlash "iri-without-slash" Departure
        "A module's IRI does not begin with a slash."
        "Begin it with `/`.";
    LeadingZero "leading-zero" Departure
        "A number has a leading zero."
        "Remove the zero.";
    LowerCaseHex "lower-case-hex" Departure
        "A hexadecimal string has lower-case digits."
        "Use A to F.";
    NotUtf8 "not-utf8" Error
        "A string value has characters beyond ASCII, in a file whose bytes do not say which code page they are in."
        "Save the file as UTF-8.";
    StrayMarker "stray-marker" Warning
        "A 3GPP text has `-- ASN1STOP` with no `-- ASN1START` since the last one. What lies between is read as prose."
        "Put `-- ASN1START` on a line of its own before the ASN.1, or remove this marker.";
    SkippedText "skipped-text" Warning
        "Text that looks like ASN.1 lies outside `-- ASN1START` and `-- ASN1STOP`, and is not read."
        "Move the markers so that they enclose it, or make it a comment.";
    Syntax "syntax" Error
        "The text is not ASN.1."
        "Write what the message expects here. The fault may be just before this place, such as a missing comma or bracket. Put `--` before text that is not ASN.1.";

    // Modules and names
    MissingModule "missing-module" Error
        "No file defines a module that is referred to."
        "Pass the file that defines the module, or its folder with `-I` (`Builder::include`).";
    DuplicateModule "duplicate-module" Error
        "Two modules have one name, and no object identifier tells them apart."
        "Pass only one of them.";
    UndefinedName "undefined-name" Error
        "A name is neither defined nor imported."
        "Define the name, or import it.";
    DuplicateName "duplicate-name" Error
        "A name is defined twice in one scope."
        "Rename or remove one of them.";
    AmbiguousName "ambiguous-name" Error
        "A name could stand for several definitions."
        "Write it as Module.name.";
    WrongKind "wrong-kind" Error
        "A name or a setting is of another kind than its place needs."
        "Check whether a type, value, class, object or set belongs here.";
    CircularDefinition "circular-definition" Error
        "A definition depends on itself."
        "Define one member of the cycle without the others.";
    NeedsBroken "needs-broken" Error
        "With `--permissive`: a definition cannot do without one that is set aside or not imported, so it is set aside too."
        "Mend the definition that it needs.";
    NotExported "not-exported" Departure
        "An imported name is defined, but missing from its module's EXPORTS."
        "Add the name to that module's EXPORTS.";
    UndefinedExport "undefined-export" Departure
        "EXPORTS lists a name that is not defined."
        "Remove the name from EXPORTS.";
    MissingImport "missing-import" Departure
        "An external reference names a module, or a name in it, that IMPORTS does not."
        "Import the name from that module.";
    ModuleOidMismatch "module-oid-mismatch" Departure
        "An import gives another object identifier than the module declares."
        "Check that the module is of the edition that is meant.";
    IrregularModule "irregular-module" Departure
        "A module's identifier, imports or control sections break a rule of X.680 that reading it does not depend on."
        "Change them as the message says.";

    // Types and values
    InvalidValue "invalid-value" Error
        "A value is not one of its type."
        "Write a value in the notation of the governing type.";
    IrregularValue "irregular-value" Departure
        "A value is written in a form that X.680 does not allow, such as `-0`. Its meaning is plain, and is used."
        "Write it as the message says.";
    UnmappedValue "unmapped-value" Departure
        "A reference names a value of a type that is not compatible (X.680 annex C). The value is converted."
        "Give both places the same type, or write the value out.";
    MisnamedArc "misnamed-arc" Warning
        "The name of a well-known arc has another arc's number, as in `iso(2)`. The number is used."
        "Correct the number or the name.";
    UnknownComponent "unknown-component" Error
        "A type has no component, alternative or named bit of this name."
        "Use an identifier that the type defines.";
    DuplicateNumber "duplicate-number" Error
        "Two enumeration items, named numbers or named bits have one number."
        "Give each its own number.";
    InvalidNumber "invalid-number" Error
        "A tag, enumeration item or named bit has a number that it cannot have."
        "Use a number in the range that the message gives.";
    VersionNumber "version-number" Departure
        "The number of an addition group is below 2, or not above that of the group before it."
        "Number the groups upwards from 2.";
    SingleArc "single-arc" Departure
        "An object identifier has one arc, so it has no encoding. It can begin others, but gets no constant."
        "Begin the other object identifiers with the arc itself.";
    UniversalTag "universal-tag" Departure
        "A module uses a UNIVERSAL tag, which X.680 keeps for the built-in types."
        "Use the built-in type, or a tag of another class.";

    // Classes, objects and parameters
    InvalidClass "invalid-class" Error
        "A class's fields or defined syntax break a rule of X.681."
        "Correct the class definition.";
    IrregularClass "irregular-class" Departure
        "A class breaks a rule of X.681 that reading its objects does not depend on."
        "Correct the class definition.";
    OtherClass "other-class" Departure
        "An object or a field is of another class that has the same field names (X.681 8.2). It is accepted."
        "Define the class once, and import it or assign it to the other name.";
    OutsideTable "outside-table" Departure
        "No object of a table constraint's set has a value that the module writes (X.682 10.6). Codecs do not check this."
        "Change the value, add an object, or make the set extensible with `...`.";
    UnknownField "unknown-field" Error
        "A class has no field of this name."
        "Use a field that the class defines.";
    MissingField "missing-field" Error
        "An object has no setting for a field that is needed."
        "Set the field in the object.";
    DuplicateIdentifier "duplicate-identifier" Error
        "Two objects of a set have the same value in a UNIQUE field."
        "Give each object its own value.";
    ParameterCount "parameter-count" Error
        "A reference has more or fewer actual parameters than its definition has dummies."
        "Give one actual parameter for each dummy.";
    UnusedDummy "unused-dummy" Departure
        "A parameterized definition does not use one of its dummies (X.683 8.6)."
        "Use the dummy, or remove it.";
    IrregularDummy "irregular-dummy" Departure
        "A dummy is the whole of a definition, or a governor needs a dummy that has a governor (X.683 8.9 to 8.11)."
        "Use the actual parameter in place of the definition, or write the governor without the dummy.";
    EndlessExpansion "endless-expansion" Error
        "A parameterized definition refers to itself with ever new parameters."
        "Pass the dummy parameters on unchanged.";
    InvalidRelation "invalid-relation" Error
        "An `@` reference does not lead to a component that can identify an object."
        "Name a component whose type is a field of the same class.";
    RelationLevel "relation-level" Departure
        "An `@` reference starts from the wrong enclosing type. The nearest one with the component is used."
        "Write `@.name` for the innermost SEQUENCE or SET, and one more dot for each level above it.";
    MissingParameters "missing-parameters" Departure
        "A parameterized type is used without parameters. Constraints that need them are not checked."
        "Give the actual parameters.";
    UntypedRelation "untyped-relation" Warning
        "A component relation cannot select a type while decoding, so the value stays encoded."
        "Decode the value in a second step.";

    // Constraints
    InapplicableConstraint "inapplicable-constraint" Error
        "A constraint is of a kind that does not apply to its type (X.680 tables 11 and 12)."
        "Remove the constraint, or put it on the component or item that it is meant for.";
    IrregularConstraint "irregular-constraint" Departure
        "A constraint stands where X.680 or X.682 does not allow it. It is read as it is written."
        "Change it as the message says, or remove it.";
    RangeWithoutFrom "range-without-from" Departure
        "A range of characters stands outside FROM. It is not checked."
        "Write FROM (...) around it.";
    EmptyRange "empty-range" Error
        "A range ends before it starts."
        "Write the lower end first.";
    InvalidEndpoint "invalid-endpoint" Error
        "The ends of a range are not single characters, or are times that cannot be compared."
        "Give each end one character, or write both times in the same form.";
    NegativeSize "negative-size" Error
        "A size is negative."
        "Sizes start at 0.";
    EmptyType "empty-type" Error
        "Constraints leave a type without any value."
        "Widen this constraint, or those of the type that it applies to.";
    CircularConstraint "circular-constraint" Error
        "A type is a contained subtype of itself."
        "Write out the values in one of the types.";
    InvalidPattern "invalid-pattern" Error
        "A PATTERN is not a regular expression of X.680 annex A."
        "Put `\\` before a character that is to stand for itself.";
    InvalidSettings "invalid-settings" Error
        "SETTINGS has a property or a setting that X.680 table 6 does not."
        "Write pairs such as `Basic=Date Date=YMD`, each property once.";
    UncheckedConstraint "unchecked-constraint" Warning
        "Codecs do not check all of a constraint: it is recursive, past a limit, or of a kind that they cannot test."
        "Simplify the constraint, or check values in the application.";
    UnencodableValue "unencodable-value" Departure
        "A value has no encoding, as when an open type in it has another type than its identifier selects."
        "Write the type that the object set gives for the identifier.";
    OutsideParent "outside-parent" Departure
        "A constraint names a value that the constrained type does not have. It adds no value."
        "Stay within the values of the type, or widen the type.";
    IrregularComponents "irregular-components" Departure
        "WITH COMPONENTS lists a SEQUENCE's components out of order, or a required one as ABSENT. That ABSENT is ignored."
        "Keep the order of the SEQUENCE, and make a component OPTIONAL if it may be absent.";
    ValueOutsideConstraint "value-outside-constraint" Error
        "A value does not satisfy the constraints of its type."
        "Change the value, or widen the constraint.";

    // Tags and structure
    DuplicateComponent "duplicate-component" Error
        "Two components or alternatives of one type have the same name."
        "Rename one of them.";
    TagClash "tag-clash" Error
        "Two components that can stand in the same place have the same tag."
        "Give them the different tags that the data has. For NCBI's modules, pass `--explicit-member-tags`. AUTOMATIC TAGS suits only a new protocol, since it changes the encoding.";
    AmbiguousOpenType "ambiguous-open-type" Departure
        "An untagged open type can stand in the same place as another component."
        "Put a tag on the open type.";
    AmbiguousExtension "ambiguous-extension" Departure
        "An unknown tag could belong to either of two extensible types (X.680 52.7)."
        "Put a tag on the extensible CHOICE.";
    AdditionOrder "addition-order" Departure
        "The additions of a SET or CHOICE are not in the order of their tags."
        "Give each addition a greater tag than the one before it.";
    TaggedAddition "tagged-addition" Departure
        "Under AUTOMATIC TAGS, an extension addition has a tag and the root has none."
        "Remove the tag, or write tags on the root as well.";
    ImplicitWithoutTag "implicit-without-tag" Departure
        "IMPLICIT is written on an untagged CHOICE or open type. The tag is taken as explicit."
        "Remove IMPLICIT, or write EXPLICIT.";
    ImplicitDummy "implicit-dummy" Departure
        "IMPLICIT is written on a dummy parameter (X.680 31.2.9). It applies if the actual type has a tag."
        "Remove IMPLICIT.";
    UntaggedRecursion "untagged-recursion" Error
        "A CHOICE is one of its own alternatives, with no tag in between."
        "Put a tag on the alternative.";
    NoFiniteValue "no-finite-value" Error
        "Every value of a recursive type would have to contain another."
        "Let the recursion end: make a component OPTIONAL, add an alternative, or allow an empty list.";
    TagsTooDeep "tags-too-deep" Error
        "Explicit tags or untagged CHOICEs nest deeper than the compiler's limit."
        "Make some of the tags IMPLICIT, or put a tag on one of the CHOICEs.";

    // Changes between versions
    Added "added" Break
        "A component, alternative or item is added in a way that old encodings do not allow for."
        "Add it after `...` and all earlier additions. A type without `...` needs a successor with a name of its own.";
    Removed "removed" Break
        "A type, component, alternative, item or row of a table is removed."
        "Keep it, and say in a comment that it is no longer sent.";
    Renamed "renamed" Break
        "A name changes that some rules write."
        "Keep the old name. For EXTENDED-XER alone, a NAME or TEXT instruction can keep the spelling.";
    Renumbered "renumbered" Break
        "An enumeration item, named number or named bit has another number."
        "Write the old numbers out, and give new items new ones.";
    Narrowed "narrowed" Break
        "A constraint rules out values that the old version allows."
        "Keep the old constraint, and refuse those values in the application.";
    ChangedConstraint "changed-constraint" Break
        "A constraint changes that decides how values are encoded."
        "Keep the old constraint. Put new values after its `...`, or in a new extension addition.";
    ChangedKind "changed-type" Break
        "A type becomes another built-in type."
        "Keep the old type, and add a component or alternative of the new one after `...`.";
    ChangedTag "changed-tag" Break
        "A type has other tags."
        "Restore the old tags, each as IMPLICIT or EXPLICIT as it was.";
    ChangedPresence "changed-presence" Break
        "A component changes between required, OPTIONAL and DEFAULT."
        "Keep it as it was, and add another component after `...` if need be.";
    ChangedDefault "changed-default" Break
        "A component has another default, so its absence means another value."
        "Keep the old default, and send the new value explicitly.";
    ChangedOrder "changed-order" Break
        "Components or alternatives are encoded or counted in another order."
        "Restore the order: that of the text in a SEQUENCE, that of the tags in a SET or CHOICE.";
    ChangedExtension "changed-extension" Break
        "An extension marker comes or goes, or something moves among the root, the additions and their groups."
        "Leave the marker, the root and the old additions as they were, and add only after them.";
    ChangedInstruction "changed-instruction" Break
        "A type has other final XER encoding instructions."
        "Restore the old instructions, or keep the new ones to new types.";
    Unproven "unproven" Break
        "A change can be shown neither to be compatible nor to break."
        "Undo the change, or check it yourself and pass `--allow unproven`.";
    NewValues "new-values" Warning
        "A new version reads all old messages, but has values that old peers refuse."
        "Upgrade all receivers before any peer sends the new values.";
    NewTable "new-table" Warning
        "A new version gives types to the values of an open type that had none."
        "Make sure that no old peer sends other values with these identifiers.";
    ReplacedPart "replaced-part" Warning
        "A new version lacks the name of a type that was used inside others. Each use is compared."
        "Name the types that peers exchange with `--type`, or keep the old name as an alias.";

    // Instructions that are not applied
    JerInstructions "jer-instructions" Warning
        "A module has JER encoding instructions. `jer` reads and writes as if it had none."
        "Remove them, or make sure that the other side does not apply them either.";
    OtherInstructions "other-instructions" Warning
        "A module has encoding instructions for PER, or for unknown rules. The codecs read and write as if it had none."
        "Correct the name of the rules, or make sure that the other side does not apply them either.";

    // Assignment of XER instructions
    GlobalDefaults "global-defaults" Error
        "GLOBAL-DEFAULTS is a prefix, is negated or repeated, or follows another instruction (X.693 26.2)."
        "Begin the control section with MODIFIED-ENCODINGS and then CONTROL-NAMESPACE, each at most once.";
    InvalidInstruction "invalid-instruction" Error
        "An XER instruction cannot be written in this way."
        "Correct the instruction, or remove it.";
    InvalidTarget "invalid-target" Error
        "The target of an XER instruction has a form that X.693 14.2 does not allow there."
        "Name a type of this module, or a path into it such as `Type.list.*`.";
    InvalidQualifier "invalid-qualifier" Error
        "What follows `:` in a target does not suit the type or the XER instruction."
        "For TEXT or NAME, write `Type:identifier`, or `Type:ALL` with a change of case. Otherwise leave it out.";
    UndefinedTarget "undefined-target" Departure
        "An XER instruction targets a type that the module does not assign. That target is ignored."
        "Remove the target. For imported types, write `ALL IMPORTS FROM Module`.";
    TextPrefix "text-prefix" Departure
        "TEXT is a prefix, which cannot say which identifiers it is for. It applies to all."
        "Write `TEXT Type:ALL` in the control section.";
    EmptyTarget "empty-target" Warning
        "The target of an XER instruction selects no type, so the instruction has no effect."
        "Correct the target, or remove it.";
    InvalidXmlValue "invalid-xml-value" Error
        "An XML value assignment is not a value of the type that its root element names."
        "Write the value as BASIC-XER encodes it.";

    // Generated code
    NameTie "name-tie" Warning
        "In style 2, two things want one Rust name. One gets another, which a change to the module can move."
        "Give one of them a name of its own with `rename`.";

    // Restrictions on XER encoding instructions
    InapplicableInstruction "inapplicable-instruction" Error
        "An XER encoding instruction is assigned to a kind of type that it does not apply to."
        "Remove the instruction, or assign it to the component or item that it is meant for.";
    NeedsModifiedEncodings "needs-modified-encodings" Error
        "An instruction is not permitted without MODIFIED-ENCODINGS (X.693 table 3)."
        "Start the module's ENCODING-CONTROL XER section with GLOBAL-DEFAULTS MODIFIED-ENCODINGS.";
    InstructionClash "instruction-clash" Error
        "A type has two instructions that do not combine (X.693 tables 2 and 3)."
        "Remove one of them, or cancel an inherited one with NOT.";
    MisplacedInstruction "misplaced-instruction" Error
        "A type is used where one of its instructions does not allow it."
        "Change the enclosing type, remove the instruction, or cancel it here with NOT.";
    UnsuitableComponents "unsuitable-components" Error
        "The components, alternatives or items of a type are not those that its instruction needs."
        "Change them as the message says, or remove the instruction.";
    InvalidOperand "invalid-operand" Error
        "An instruction gives a name, a namespace, a text or markup that XML or X.693 does not allow."
        "Change it. A name starts with a letter or `_`, and has no space or colon.";
    IrregularXmlName "irregular-xml-name" Departure
        "A name or prefix starts with `xml`, or a namespace name has no URI scheme. It is used as it is."
        "Choose another name, or start the namespace name with a scheme such as `urn:`.";
    XmlNameClash "xml-name-clash" Error
        "Two attributes, values or alternatives of a union are written alike."
        "Give one of them another NAME, NAMESPACE or TEXT.";
    AmbiguousXml "ambiguous-xml" Error
        "A decoder could not tell from its name which component an element belongs to (X.693 10.2.11)."
        "Remove an UNTAGGED, or give the elements different names or namespaces.";
    AmbiguousXmlExtension "ambiguous-xml-extension" Departure
        "An unknown element could belong to either of two extensible types (X.693 10.2.11)."
        "Remove UNTAGGED from the inner type, or one of the extension markers.";
    EmptiableGroup "emptiable-group" Departure
        "UNTAGGED content that can be empty is optional, repeated, or one of two such alternatives (X.693 32.2.4). The encoder refuses the values that would be read as others."
        "Remove UNTAGGED, or make every value have an element, as SIZE (1..MAX) does.";
    MissingXerConstraint "missing-xer-constraint" Departure
        "A type lacks a constraint that its instruction asks for. The encoder refuses the values that it would rule out."
        "Add the constraint. CONSTRAINED BY will do.";
    UnencodableValues "unencodable-values" Warning
        "An instruction leaves some values of a type without an encoding. X.693 lets tools accept that."
        "Rule those values out with a constraint. CONSTRAINED BY will do.";
}
