"""The SPARQL endpoint and its page."""

from flask import Blueprint

blueprint = Blueprint("sparql", __name__)
