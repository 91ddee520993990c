"""A parcel opens as the instance that was packed, whatever the child has seen before."""

import pickle
from dataclasses import replace

from solver import generate
from tpath_gui.background.parcels import Packer


def test_every_version_arrives_whole_and_only_a_great_change_makes_a_new_base():
    first = generate("layered", seed=1)
    heavier = replace(first.arcs[0], weight=99)
    versions = [
        first,
        replace(first, beta="1/3", reward=None, beta_range=("1/4", "1/2"), title="Another"),
        replace(first, arcs=(*first.arcs[:1:-1], heavier), vertices=first.vertices[::-1]),
        generate("layered", seed=2),
    ]
    packer = Packer()
    parcels = [pickle.loads(pickle.dumps(packer.pack(version))) for version in versions]
    assert [parcel.deliver(lambda instance: instance) for parcel in parcels] == versions
    assert [parcel.base is parcels[0].base for parcel in parcels] == [True, True, True, False]
