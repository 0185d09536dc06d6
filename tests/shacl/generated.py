"""Random shapes and records over a vocabulary so small that they often meet."""

XSD = "http://www.w3.org/2001/XMLSchema#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
SUBCLASS = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
ITEM = "<https://w3id.org/dalod/terms#Item>"


def ex(name):
    return f"<http://example.org/ns#{name}>"


def typed(datatype, *texts):
    return [f'"{text}"^^<{XSD}{datatype}>' for text in texts]


TEXTS = [
    '""',
    '" "',
    '"a"',
    '"Ab"',
    '"𠮷"',
    r'"q\"\\n"',
    r'"x\ny"',
    '"a"@en',
    '"b"@en',
    '"b"@en-GB',
    '"碁"@zh-Hant',
]
TEXTS += ['"c"@en', '"d"@en']
NUMBERS = [*typed("integer", -1, 0, 2, 10), *typed("decimal", "2.0", "2.5")]
DAYS = typed("date", "1911-12-31", "1912-01-01", "2000-02-29")
ODD = [*typed("date", "-0205-01-01", "1900-02-30"), *typed("integer", "x"), *typed("boolean", "true")]
ODD += [*typed("double", "2.5"), f'"a"^^{ex("code")}', ex("outside")]
CLASSES = [ex("A"), ex("B"), ex("C")]
PROPERTIES = [ex(name) for name in ("text", "number", "size", "day", "link", "any")]
TEXT, NUMBER, SIZE, DAY, LINK, ANY = PROPERTIES


def record(random, number):
    nodes = [ex(f"item{number}"), ex(f"node{number}"), f"_:b{number}"]
    pools = {TEXT: TEXTS, NUMBER: NUMBERS, SIZE: NUMBERS, DAY: DAYS, LINK: nodes, TYPE: CLASSES}
    pools[ANY] = TEXTS + NUMBERS + DAYS + ODD + nodes
    graph = {}
    for node in nodes:
        values = {name: random.sample(pool, random.choice((0, 1, 1, 2, 3))) for name, pool in pools.items()}
        values[TYPE] += [ITEM] * (node == nodes[0])
        graph[node] = {name: tuple(found) for name, found in values.items() if found}
    return graph | {ex("B"): {SUBCLASS: (ex("A"),)}}


class ShapeMaker:
    """Every shape is named, so that results can be compared by their source."""

    def __init__(self, random):
        self.random = random
        self.statements = []

    def turtle(self):
        pick = self.random.choice
        others = [f"targetClass {pick(CLASSES)}", f"targetSubjectsOf {pick(PROPERTIES)}"]
        others += [f"targetObjectsOf {pick(PROPERTIES)}", f"targetNode {pick([ex('item0'), *TEXTS])}"]
        top = self.shape(0, self.random.random() < 0.2)
        targets = pick([[f"targetClass {ITEM}"]] * 3 + [self.random.sample(others, n) for n in (1, 1, 2)])
        return "\n".join([*self.statements, *(f"{top} sh:{target} ." for target in targets)])

    def shape(self, depth, has_path):
        random, name = self.random, ex(f"shape{len(self.statements)}")
        self.statements.append(f"{name} a sh:{'Property' if has_path else 'Node'}Shape .")
        path = self.path(0) if has_path else ""
        makers = self.constraints(depth, path)
        said = [
            f"sh:{key} {makers[key]()}" for key in random.sample(sorted(makers), random.choice((1, 1, 2)))
        ]
        said += [f"sh:path {path}"] * has_path
        if not depth and not has_path:
            said = said[: random.randrange(2)] + [f"sh:property {self.shape(1, True)}" for _ in range(3)]
        if random.random() < 0.3:
            said.append(f"sh:severity {random.choice(['sh:Warning', 'sh:Info', 'sh:Violation', ex('Own')])}")
        if random.random() < 0.1:
            said.append(f"sh:deactivated {random.choice(['true', 'false'])}")
        self.statements.append(f"{name} {' ; '.join(said)} .")
        return name

    def path(self, depth):
        pick = self.random.choice
        if depth > 1 or self.random.random() < 0.7:
            return pick(PROPERTIES)
        one, two = self.path(depth + 1), self.path(depth + 1)
        repeated = [
            f"[ sh:{kind}Path {pick([LINK, one])} ]" for kind in ("zeroOrMore", "oneOrMore", "zeroOrOne")
        ]
        forwards = [f"( {LINK} {one} )", f"[ sh:alternativePath ( {one} {two} ) ]"] * 3 + repeated
        return pick([*forwards, *forwards, f"[ sh:inversePath {LINK} ]"])

    def constraints(self, depth, path):
        random, pick = self.random, self.random.choice
        values = TEXTS + NUMBERS + DAYS + ODD

        def among(*choices):
            return lambda: pick(choices)

        def some(pool):
            return lambda: f"( {' '.join(random.sample(pool, 3))} )"

        def inner():
            return self.shape(depth + 1, random.random() < 0.3)

        bound = among(*DAYS) if path == DAY else among(*NUMBERS)
        datatypes = [f"xsd:{name}" for name in ("string", "integer", "decimal", "date", "boolean")]
        kinds = ("IRI", "Literal", "BlankNode", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")
        makers = {
            "class": among(*CLASSES),
            "datatype": among(*datatypes, "rdf:langString", ex("code")),
            "nodeKind": among(*(f"sh:{kind}" for kind in kinds)),
            "minLength": among(1, 2, 5),
            "maxLength": among(0, 1, 4),
            "pattern": among(
                '"^a"', '"^A" ; sh:flags "i"', r'"\\S"', r'"\\\\n"', '"^x$"', '"^.$"', '"[0-9]$"'
            ),
            "languageIn": among('( "en" )', '( "zh" "en-gb" )', '( "zh-Hant" )'),
            "in": some(values),
            "hasValue": among(*values),
            "equals": among(*PROPERTIES),
            "disjoint": among(*PROPERTIES),
            "closed": lambda: (
                f"{pick(['true', 'false'])} ; sh:ignoredProperties {some([TYPE, *PROPERTIES])()}"
            ),
        }
        if path in (NUMBER, SIZE, DAY) or random.random() < 0.1:
            makers |= dict.fromkeys(("minInclusive", "minExclusive", "maxInclusive", "maxExclusive"), bound)
        if path in (NUMBER, SIZE, DAY, TEXT):
            makers |= dict.fromkeys(("lessThan", "lessThanOrEquals"), among(NUMBER, SIZE, NUMBER, SIZE, DAY))
        if path == TEXT and random.random() < 0.3:
            return {"uniqueLang": among("true"), "languageIn": makers["languageIn"]}
        if path:
            makers |= {
                "minCount": among(0, 1, 2),
                "maxCount": among(0, 1, 2),
                "uniqueLang": among("true", "false"),
            }
        if depth < 3:
            makers |= dict.fromkeys(("and", "or", "xone"), lambda: f"( {inner()} {inner()} )")
            makers |= {"not": inner, "node": lambda: self.shape(depth + 1, False)}
            makers["property"] = lambda: self.shape(depth + 1, True)
        if depth < 3 and path:
            counts = ["MinCount 0", "MinCount 1", "MinCount 2", "MaxCount 0", "MaxCount 1"]
            counts += [
                "MinCount 1 ; sh:qualifiedMaxCount 1",
                "MinCount 1 ; sh:qualifiedValueShapesDisjoint true",
            ]
            makers["qualifiedValueShape"] = lambda: f"{inner()} ; sh:qualified{pick(counts)}"
        return makers
