"""The licences and rights statements that dalod knows, and a parser for their names and addresses."""

from dalod.rights.licences import Licence, all_licences, common_licences
from dalod.rights.of_record import RecordRights, rights_of
from dalod.rights.parser import licence_of, read_licence, why_unread

__all__ = [
    "Licence",
    "RecordRights",
    "all_licences",
    "common_licences",
    "licence_of",
    "read_licence",
    "rights_of",
    "why_unread",
]
