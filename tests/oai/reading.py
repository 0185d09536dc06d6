"""Look into a reply."""

NAMESPACES = {None: "http://www.openarchives.org/OAI/2.0/"}


def texts(reply, path):
    return [element.text or "" for element in reply.iterfind(f".//{path}", NAMESPACES)]


def code(reply):
    error = reply.find("error", NAMESPACES)
    return None if error is None else error.get("code")
