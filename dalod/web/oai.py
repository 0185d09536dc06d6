"""The OAI-PMH endpoint."""

from flask import Blueprint

blueprint = Blueprint("oai", __name__)
