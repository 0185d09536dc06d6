"""The facts about a delivery that aggregators ask for, which a mapping gives under `delivery:`."""

from typing import NamedTuple

from dalod.core import item
from dalod.core.messages import Text, gettext


class DeliveryFact(NamedTuple):
    """One key under `delivery:`: the property that it gives each record, and its texts for people."""

    property: str
    label: Text
    description: Text


DELIVERY = {
    "provider": DeliveryFact(
        item.PROVIDER,
        gettext("Provider"),
        gettext("The organisation that delivers the records, if it is not their publisher."),
    ),
    "data_provider": DeliveryFact(
        item.DATA_PROVIDER,
        gettext("Data provider"),
        gettext("The institution that made the records and holds the objects."),
    ),
    "language": DeliveryFact(
        item.OBJECT_LANGUAGE,
        gettext("Language of the objects"),
        gettext("The language of the objects themselves, as a code such as zh, where a record gives none."),
    ),
}

DELIVERY_PROPERTIES = {key: fact.property for key, fact in DELIVERY.items()}
