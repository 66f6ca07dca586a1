"""Put stages in order by the layers that they require, provide and revise."""

from collections.abc import Collection, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from kakari.plugins.discovery import Offer
from kakari.protocol.errors import KakariError, SetupError, unknown_name

GIVEN = frozenset({"text", "line", "offset", "file", "errors", "_source"})  # no stage provides these
_NEWER = {"entities", "furigana", "ud"}  # than the first release, whose plugins and settings knew nothing of them
_ON_REQUEST_ONLY = {"paraphrase", *_NEWER}


class Registry:
    def __init__(self, offers: Iterable[Offer], disable: Collection[str] = ()) -> None:
        offers = list(offers)
        self._named: dict[str, Offer] = {}
        self._providers: dict[str, Offer] = {}
        self.names = [offer.stage.name for offer in offers]  # disabled ones too
        for name in set(disable) - set(self.names):
            raise SetupError(f"`disable`: {unknown_name('stage', name, self.names)}")
        offers = [offer for offer in offers if not _gives_way(offer, offers, disable)]
        built_in = {offer.stage.name: offer for offer in offers if offer.is_built_in}
        for offer in offers:
            # Where a plugin takes a built-in's name, disabling that name means the built-in.
            if offer.stage.name not in disable or built_in.get(offer.stage.name, offer) is not offer:
                self._add(offer)
        self.offers = self._in_order()
        self._stand_ins = {
            name: [self._providers[layer] for layer in offer.stage.provides if layer in self._providers]
            for name, offer in built_in.items()
        }
        self.default = self.plan(
            [name for name, some in self._stand_ins.items() if some and name not in _ON_REQUEST_ONLY]
        )

    def plan(self, names: Sequence[str] | None) -> list[Offer]:
        """The stages to run, in order, for those asked for; None asks for the default."""
        if names is None:
            return self.default
        wanted = []
        for name in names:
            found = [self._named[name]] if name in self._named else self._stand_ins.get(name)
            if not found:
                raise KakariError("unknown_stage", unknown_name("stage", name, list(self._named)))
            wanted += found
        return self._with_prerequisites(wanted)

    def plan_for_layer(self, layer: str) -> list[Offer]:
        if layer not in self._providers:
            raise KakariError("unknown_stage", f"no stage provides the layer {layer!r}")
        return self._with_prerequisites([self._providers[layer]])

    def part_for_layer(self, plan: Sequence[Offer], layer: str) -> list[Offer]:
        """The stages of `plan` that have a say in `layer`: they provide or revise it, or what it is made from."""
        wanted = {layer}
        while True:
            writers = [offer for offer in plan if not wanted.isdisjoint([*offer.stage.provides, *offer.stage.revises])]
            needed = {need for offer in writers for need in offer.needs}
            if needed <= wanted:
                return writers
            wanted |= needed

    def describe(self) -> dict[str, dict[str, object]]:
        return {
            offer.stage.name: {
                "requires": list(offer.stage.requires),
                "provides": list(offer.stage.provides),
                "revises": list(offer.stage.revises),
                "package": offer.package,
                "default": offer in self.default,
            }
            for offer in self.offers
        }

    def _add(self, offer: Offer) -> None:
        name, remedy = offer.stage.name, "name one of them in the `disable` setting"
        if name in self._named:
            raise SetupError(f"{offer} has the same name as {self._named[name]}; {remedy}")
        self._named[name] = offer
        for layer in offer.stage.provides:
            if layer in GIVEN:
                raise SetupError(f"{offer} cannot provide {layer!r}, which is part of every sentence")
            if self._providers.setdefault(layer, offer) is not offer:
                raise SetupError(f"{offer} and {self._providers[layer]} both provide {layer!r}; {remedy}")

    def _prerequisites(self, offer: Offer) -> list[Offer]:
        for layer in set(offer.needs) - GIVEN - self._providers.keys():
            raise SetupError(f"{offer} needs an {unknown_name('layer', layer, list(self._providers))}")
        return [self._providers[layer] for layer in offer.needs if layer not in GIVEN]

    def _with_prerequisites(self, wanted: list[Offer]) -> list[Offer]:
        chosen: set[Offer] = set()
        while wanted:
            offer = wanted.pop()
            if offer not in chosen:
                chosen.add(offer)
                wanted += self._prerequisites(offer)
        return [offer for offer in self.offers if offer in chosen]

    def _in_order(self) -> list[Offer]:
        sorter: TopologicalSorter[Offer] = TopologicalSorter()
        for offer in self._named.values():
            only_read = set(offer.stage.requires) - set(offer.stage.revises)
            revisers = [other for other in self._named.values() if only_read.intersection(other.stage.revises)]
            sorter.add(offer, *self._prerequisites(offer), *revisers)
        try:
            return list(sorter.static_order())
        except CycleError as error:
            raise SetupError(f"stages form a cycle: {' -> '.join(map(str, error.args[1]))}") from error


def _gives_way(offer: Offer, offers: Sequence[Offer], disable: Collection[str]) -> bool:
    """A newer built-in is left out where a plugin has its name or its layer, or where what it needs is disabled."""
    stage = offer.stage
    if not offer.is_built_in or stage.name not in _NEWER:
        return False
    plugins = [other.stage for other in offers if not other.is_built_in]
    enabled = [other.stage for other in offers if other.stage.name not in disable or not other.is_built_in]
    is_taken = any(other.name == stage.name or set(other.provides) & set(stage.provides) for other in plugins)
    return is_taken or not set(offer.needs) <= GIVEN.union(*(other.provides for other in enabled))
