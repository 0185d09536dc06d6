"""The reading of a work that CDWA Lite, LIDO, EDM and Linked Art share."""

import dalod
from dalod.core.graphs import Graphs
from dalod.write.work import read_works


def works_of(source, mapping=None, **options):
    return read_works(Graphs.of([item._nodes for item in dalod.items(source, mapping, **options)]))


def test_every_sample_has_what_a_delivery_needs_and_nothing_private(samples):
    for sample in samples:
        works = works_of(sample.source, sample.mapping, include_private=True)
        assert works, sample.name
        for work in works:
            assert work.titles and work.page and work.licence and work.image_licence, sample.name
            assert work.data_provider, sample.name
        assert not [text for text in sample.private if text in repr(works)]
