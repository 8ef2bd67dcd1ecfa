"""Reads the nodes that the server sends for the page to show."""


def find_nodes(nodes, *, tag=None, attribute=None):
    """Return the nodes at any depth that have this tag or attribute, in the order of the page."""
    found = []
    for node in nodes:
        own_tag, attributes, content = node
        if own_tag == tag or attribute in attributes:
            found.append(node)
        if not isinstance(content, str):
            found += find_nodes(content, tag=tag, attribute=attribute)
    return found


def text_of(nodes):
    return "".join(each if isinstance(each, str) else text_of(each) for _, _, each in nodes)
