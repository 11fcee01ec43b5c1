"""Small ELAN documents, written as text from the EAF 3.0 specification."""


def tag(name, *inner, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{''.join(inner)}</{name}>"


def aligned(key, start, end, text="", **attributes):
    slots = {"TIME_SLOT_REF1": start, "TIME_SLOT_REF2": end}
    value = tag("ANNOTATION_VALUE", text)
    return tag("ANNOTATION", tag("ALIGNABLE_ANNOTATION", value, ANNOTATION_ID=key, **slots, **attributes))


def referring(key, parent, text="", **attributes):
    value = tag("ANNOTATION_VALUE", text)
    return tag(
        "ANNOTATION", tag("REF_ANNOTATION", value, ANNOTATION_ID=key, ANNOTATION_REF=parent, **attributes)
    )


def tier(name, *annotations, kind="default"):
    return tag("TIER", *annotations, TIER_ID=name, LINGUISTIC_TYPE_REF=kind)


def document(*parts):
    """The slots "t1" to "t9" are at so many thousand units of time. "u", "v" and "w" are not aligned."""
    slots = [tag("TIME_SLOT", TIME_SLOT_ID=f"t{n}", TIME_VALUE=1000 * n) for n in range(1, 10)]
    loose = [tag("TIME_SLOT", TIME_SLOT_ID=name) for name in "uvw"]
    return tag("ANNOTATION_DOCUMENT", tag("TIME_ORDER", *slots, *loose), *parts)


def vocabulary(*entries, name="v"):
    """Each entry is an id and its values. Tiers of the kind `name` use the vocabulary."""
    kind = tag("LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID=name, CONTROLLED_VOCABULARY_REF=name)
    listed = (tag("CV_ENTRY_ML", *values, CVE_ID=key) for key, *values in entries)
    return kind + tag("CONTROLLED_VOCABULARY", *listed, CV_ID=name)


def value(text, language="und", **attributes):
    return tag("CVE_VALUE", text, LANG_REF=language, **attributes)
