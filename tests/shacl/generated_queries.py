"""Seeded SHACL-SPARQL shapes, and small graphs with the terms that Oxigraph would change."""

import re

from dalod.core.terms import iri

EX = "http://example.org/ns#"
NODES = [f"<{EX}n{number}>" for number in range(3)] + ["_:b1", "_:b2"]
LITERALS = [
    *(f'"{text}"^^{iri("xsd:integer")}' for text in ("1", "01", "2")),
    f'"1.50"^^{iri("xsd:decimal")}',
    f'"1"^^{iri("xsd:int")}',
    f'"2001-01-01"^^{iri("xsd:date")}',
    *('"a"', '"A"', '"a"@zh-Hant', r'"甲\"\\"'),
]
PATHS = "ex:p ex:p ex:q ex:q ex:link ^ex:link ex:link/ex:p ex:link+ ex:link* ex:link? (ex:p|ex:q) !ex:p"
SHACL_PATHS = [
    "ex:p",
    "ex:link",
    "( ex:link ex:q )",
    "[ sh:inversePath ex:link ]",
    "( ex:p [ sh:inversePath ex:p ] )",
    "[ sh:zeroOrMorePath [ sh:inversePath ex:link ] ]",
]
TESTS = [
    "A != B",
    "A = B",
    "A = B",
    "A < B",
    "A > 1",
    "A = 1",
    "A != ex:n1",
    "sameTerm(A, B)",
    "STR(A) = STR(B)",
    "LCASE(STR(A)) = LCASE(STR(B))",
    'STR(A) = "01"',
    'LANG(A) = "zh-Hant"',
    "DATATYPE(A) = xsd:int",
    'REGEX(STR(A), "^(?!a)", "i")',
    "isBlank(A)",
    "isIRI(A) || A >= 2",
    "!BOUND(A)",
    "BOUND(A) && isLiteral(B)",
    'A IN (1, "a")',
    "A != B || EXISTS { A ex:link ?far }",
]
VALUES = ["A", "STR(A)", "A + 1", "COALESCE(A, 0)", 'IF(isLiteral(A), "text", B)', "STRLEN(STR(A)) * 0.5"]
TARGETS = [
    "sh:targetClass ex:Work",
    "sh:targetClass ex:Work",
    "sh:targetSubjectsOf ex:p",
    "sh:targetObjectsOf ex:link , ex:q",
    "sh:targetNode ex:n0 , ex:absent",
    "sh:target [ a sh:SPARQLTarget ; sh:prefixes ex: ; sh:select 'SELECT ?this { ?this ex:link ?x }' ]",
    """sh:target [ a sh:SPARQLTarget ; sh:prefixes ex: ; sh:select '''SELECT ?this { ?this ex:p ?v
        { SELECT ?v { ?s ex:p ?v } GROUP BY ?v HAVING (COUNT(?s) > 1) } }''' ]""",
]
DECLARED = f'ex: sh:declare [ sh:prefix "ex" ; sh:namespace "{EX}"^^xsd:anyURI ] .\n'


def graph(random):
    nodes = {f"<{EX}Vase>": {iri("rdfs:subClassOf"): (f"<{EX}Work>",)}}
    for node in NODES:
        about = {
            iri("rdf:type"): random.sample([f"<{EX}Work>", f"<{EX}Vase>", f"<{EX}Other>"], 1),
            f"<{EX}p>": random.sample(LITERALS, random.randint(0, 3)),
            f"<{EX}q>": random.sample(LITERALS + NODES, random.randint(0, 2)),
            f"<{EX}link>": random.sample(NODES, random.randint(0, 2)),
            f"<{EX}unseen>": random.sample(LITERALS, 1),
        }
        nodes[node] = {name: tuple(values) for name, values in about.items() if values}
    return nodes


class QueryMaker:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.count = 0

    def turtle(self):
        kind = self.pick(["node"] * 5 + ["property", "property", "nested", "ask", "select"])
        path = f"sh:path {self.pick(SHACL_PATHS)}"
        start = "$this $PATH ?value ." if kind in ("property", "select") else ""
        if kind == "ask":
            known = ["$this", "$value", "$limit"]
            query = f"sh:ask '''ASK {{ FILTER ({self.fill(TESTS, known)}) {self.exists(known, 0)} }}'''"
        elif kind == "select":
            pattern = f"{start} FILTER ({self.fill(TESTS, ['?value', '$limit'])})"
            query = f"sh:select '''SELECT $this ?value {{ {pattern} }}'''"
        else:
            query = f"sh:select '''{self.select(start)}'''"
        query = f"[ sh:prefixes ex: ; sh:message '{{?value}}'@en ; {query} "
        query += "; sh:deactivated true ]" if self.random.random() < 0.03 else "]"
        constraint = {
            "node": f"sh:sparql {query}",
            "property": f"sh:property [ {path} ; sh:maxCount 2 ; sh:sparql {query} ]",
            "nested": f"sh:property [ {path} ; sh:{self.pick(['not', 'node'])} [ sh:sparql {query} ] ]",
        }.get(kind)
        if not constraint:
            validator = "validator" if kind == "ask" else "propertyValidator"
            constraint = f"""sh:property [ {path} ; ex:limit {self.pick(["1", "'a'"])} ] .
                ex:Own a sh:ConstraintComponent ; sh:parameter [ sh:path ex:limit ] ; sh:{validator} {query}"""
        return f"{DECLARED}ex:Shape {self.pick(TARGETS)} ; {constraint} ."

    def select(self, start):
        known = ["$this", "?value"] if start else ["$this"]
        if self.random.random() < 0.2:
            return self.grouped(start, known, "?result")
        pattern = f"{start} {self.group(known, 2)}"
        others = [name for name in known if name not in ("$this", "?value")]
        names = ["?path", "?message", "?other"] + ([] if start else ["?value"] * 3)
        selected = f"({self.pick(known)} AS {self.pick(names)}) {self.pick(others)} {'?value' * bool(start)}"
        selected = self.pick([selected] * 6 + ["(true AS ?failure)", ""])
        order = self.pick(["", "", "ORDER BY $this"])
        return f"SELECT {self.pick(['', 'DISTINCT'])} $this {selected} {{ {pattern} }} {order}"

    def grouped(self, start, known, result):
        """Aggregates are of plain properties, since engines count a path's solutions differently."""
        first, second = self.new(), self.new()
        other = self.pick([f"{second} ex:p {first}", f"OPTIONAL {{ {first} ex:link {second} }}"])
        aggregate = self.pick(["COUNT(*)", f"COUNT({second})", f"COUNT(DISTINCT {first})"] * 2 + [
            f"SUM(STRLEN(STR({first})))", f"MAX(STR({first}))", f"AVG(STRLEN(STR({first})))"
        ])  # fmt: skip
        key = self.pick(["", first, f"STR({first})"])
        having = self.pick(["", f"HAVING (COUNT({second}) > 1)"])
        pattern = f"$this ex:{self.pick('pq')} {first} . {other}"
        known.append(result)
        return f"SELECT $this ({aggregate} AS {result}) {{ {pattern} }} GROUP BY $this {key} {having}"

    def group(self, known, depth):
        """`known` has the variables that earlier patterns bind, and gains those of this group."""
        parts = [self.triple(known)]
        for _ in range(self.random.randint(0, 3)):
            kind = self.pick(["triple", "triple", "filter", "filter", "bind"] + depth * [
                "optional", "union", "exists", "nested", "subselect"
            ])  # fmt: skip
            if kind == "triple":
                parts.append(self.triple(known))
            elif kind == "filter":
                parts.append(f"FILTER ({self.fill(TESTS, known)})")
            elif kind == "bind":
                parts.append(f"BIND ({self.fill(VALUES, known)} AS {(new := self.new())})")
                known.append(new)
            elif kind == "optional":
                parts.append(f"OPTIONAL {{ {self.triple(known)} FILTER ({self.fill(TESTS, known)}) }}")
            elif kind == "exists":
                parts.append(self.exists(known, depth - 1))
            elif kind == "subselect":
                # rdflib gives a GROUP BY of no rows one empty solution, where SPARQL gives none.
                inner = self.grouped("", known, result := self.new())
                parts.append(f"{{ {inner} }} FILTER (BOUND({result}))")
            else:
                inner = [["$this"] for _ in range(1 + (kind == "union"))]
                parts.append(" UNION ".join(f"{{ {self.group(each, depth - 1)} }}" for each in inner))
                known += [name for each in inner for name in each[1:]]
        return " ".join(parts)

    def exists(self, known, depth):
        inner = list(known)
        pattern = f"{self.triple(inner)} FILTER ({self.fill(TESTS, inner)})"
        pattern += self.exists(inner, 0) if depth else ""
        return f" FILTER {self.pick(['', 'NOT'])} EXISTS {{ {pattern} }}"

    def triple(self, known):
        old, new = self.pick(known), self.new()
        known.append(new)
        kind = self.random.random()
        if kind < 0.1:
            return f"[] ex:{self.pick('pq')} {new} ."
        if kind < 0.15:
            return f"{old} {self.new()} {new} ."
        path = self.pick(PATHS.split())
        return f"{new} {path} {old} ." if kind < 0.35 else f"{old} {path} {new} ."

    def fill(self, forms, known):
        first, second = self.pick(known[-2:]), self.pick(known)
        return re.sub(r"\b[AB]\b", lambda found: first if found[0] == "A" else second, self.pick(forms))

    def new(self):
        self.count += 1
        return f"?x{self.count}"
