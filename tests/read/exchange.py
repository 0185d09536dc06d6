"""The smallest record of each exchange format, for tests of what the formats share."""

import zipfile

NAMESPACES = {
    "marc": "http://www.loc.gov/MARC21/slim",
    "mods": "http://www.loc.gov/mods/v3",
    "ead": "urn:isbn:1-931666-22-9",
    "lido": "http://www.lido-schema.org",
    "cdwalite": "http://www.getty.edu/CDWA/CDWALite",
}
_LEADER = "00000nam a2200000 a 4500"
_RECORDS = {
    "marc": f'<record><leader>{_LEADER}</leader><controlfield tag="001">{{id}}</controlfield>'
    '<datafield tag="245" ind1="0" ind2="0"><subfield code="a">{title}</subfield></datafield></record>',
    "mods": "<mods><titleInfo><title>{title}</title></titleInfo>"
    "<recordInfo><recordIdentifier>{id}</recordIdentifier></recordInfo></mods>",
    "ead": "<ead><eadheader><eadid>{id}</eadid></eadheader>"
    "<archdesc><did><unittitle>{title}</unittitle></did><dsc>{components}</dsc></archdesc></ead>",
    "lido": "<lido><lidoRecID>{id}</lidoRecID><descriptiveMetadata><objectIdentificationWrap><titleWrap>"
    "<titleSet><appellationValue>{title}</appellationValue></titleSet></titleWrap></objectIdentificationWrap>"
    "</descriptiveMetadata></lido>",
    "cdwalite": "<cdwalite><descriptiveMetadata><titleWrap><titleSet><title>{title}</title></titleSet>"
    "</titleWrap></descriptiveMetadata><administrativeMetadata><recordWrap><recordID>{id}</recordID>"
    "</recordWrap></administrativeMetadata></cdwalite>",
}
DUBLIN_CORE = (
    '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Dublin</dc:title></oai_dc:dc>'
)
ARCHIVE = {
    "meta.xml": '<archive xmlns="http://rs.tdwg.org/dwc/text/"><core encoding="UTF-8" fieldsTerminatedBy="," '
    'ignoreHeaderLines="1" rowType="http://rs.tdwg.org/dwc/terms/Occurrence"><files><location>occurrence.csv'
    '</location></files><id index="0"/><field index="1" term="http://rs.tdwg.org/dwc/terms/scientificName"/>'
    "</core></archive>",
    "occurrence.csv": "key,taxon\no1,Pica pica\no2,Corvus corax\n",
}


def xml_record(standard, id="r1", title="Bowl", components=(), prefix=""):
    """A `prefix` of None leaves the namespace out. Each component's title is its id in capitals."""
    inner = "".join(
        f'\n<c id="{key}"><did><unittitle>{key.upper()}</unittitle></did></c>' for key in components
    )
    text = _RECORDS[standard].format(id=id, title=title, components=inner)
    if prefix is None:
        return text
    if prefix:
        text = text.replace("<", f"<{prefix}:").replace(f"<{prefix}:/", f"</{prefix}:")
    return text.replace(">", f' xmlns{prefix and ":"}{prefix}="{NAMESPACES[standard]}">', 1)


def iso2709(id="r1", title="Bowl"):
    fields = {"001": f"{id}\x1e".encode(), "245": f"00\x1fa{title}\x1e".encode()}
    directory, data = b"", b""
    for tag, content in fields.items():
        directory += f"{tag}{len(content):04}{len(data):05}".encode()
        data += content
    base = 25 + len(directory)
    leader = f"{base + len(data) + 1:05}{_LEADER[5:12]}{base:05}{_LEADER[17:]}"
    return leader.encode() + directory + b"\x1e" + data + b"\x1d"


def write_folder(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def write_zip(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path
