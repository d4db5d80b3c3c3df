# Turns clang's dump of the headers into a line for each function, type, field and constant.
function quoted(    parts) {
    split($0, parts, "'")
    gsub(/\((unnamed|anonymous)[^)]*\)/, "", parts[2])
    return parts[2]
}

function declared(    head, words) {
    head = $0
    sub(/ '.*/, "", head)
    return words[split(head, words, " ")]
}

# The members of a struct or enum wait for its name: a tag, or else the typedef that follows.
function flush(owner,    i) {
    for (i = 1; i <= count; i++) print owner " " members[i]
    count = 0
}

/^[|`]-/ {
    if (tag != "") flush(tag)
    tag = ""
    if (/-TypedefDecl/ && declared() ~ /^beacon_/) {
        flush(declared())
        print "type " declared() ": " quoted()
    }
    flush("enum")
    ours = 0
    next_value = 0
}
/^[|`]-(Record|Enum)Decl/ { ours = 1 }
/^[|`]-RecordDecl.* struct beacon_[a-z_]* definition/ { tag = "struct " $(NF - 1) }
/^[|`]-(Function|Var)Decl/ && declared() ~ /^beacon_/ { print "symbol " declared() ": " quoted() }
ours && /-FieldDecl/ && declared() !~ /^_|^reg_save|^overflow_arg|^[fg]p_offset/ {
    members[++count] = (/^...-/ ? "field " : "inner field ") declared() ": " quoted()
}
ours && /-EnumConstantDecl/ {
    constant = "constant " declared() " = "
    members[++count] = constant next_value++
}
ours && /-value: Int/ && members[count] ~ /^constant/ {
    next_value = $NF
    members[count] = constant next_value++
}
END { flush(tag != "" ? tag : "enum") }
