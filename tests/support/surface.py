"""The public surface of whichever kakari is imported, as lines that two versions can be compared by.

Each function gives pairs of an owner (a command, a function, a message) and one fact about it. A fact that starts
with `needs` is a demand on the caller; any other is an offer.
"""

import dataclasses
import inspect
import typing

import click

import kakari
import kakari.protocol
import kakari.testing
from kakari.clients.cli.main import kakari as main_group
from kakari.protocol.errors import Code
from kakari.protocol.sentence import Split
from support import Peer

REQUESTS = {
    "analyze": {"op": "analyze", "texts": ["雨だ。"], "stages": ["morphology"], "split": "line"},
    "validate": {"op": "validate", "items": [{"paraphrase": "本を読む。", "source": "雑誌を読む。"}]},
    "status": {"op": "status"},
    "refusal": {"op": "analyze"},
}


def surface(endpoint):
    """The facts of each owner. A daemon at `endpoint` shows what the messages hold."""
    facts = {}
    for owner, fact in [*_commands(main_group, "kakari"), *_python_names(), *_messages(endpoint)]:
        facts.setdefault(owner, set()).add(fact)
    return {owner: sorted(found) for owner, found in sorted(facts.items())}


def breaches(old, new):
    """What would stop a program that was written against `old`."""
    found = []
    for owner, facts in old.items():
        now = new.get(owner, [])
        found += [f"{owner} no longer: {fact}" for fact in facts if fact not in now and not fact.startswith("needs")]
        found += [f"{owner} now {fact}" for fact in now if fact not in facts and fact.startswith("needs")]
    return found


def _commands(command, path):
    yield path, "exists"
    arguments = [parameter for parameter in command.params if isinstance(parameter, click.Argument)]
    for parameter in command.params:
        is_argument = parameter in arguments
        for name in [f"argument {arguments.index(parameter) + 1}"] if is_argument else parameter.opts:
            is_flag = not is_argument and parameter.is_flag
            yield path, f"{name} takes {0 if is_flag else 'many' if parameter.nargs < 0 else parameter.nargs}"
            yield from ((path, f"{name} may be {choice}") for choice in getattr(parameter.type, "choices", ()))
            if parameter.multiple:
                yield path, f"{name} repeats"
            if parameter.envvar:
                yield path, f"{name} reads {parameter.envvar}"
            if parameter.required:
                yield path, f"needs {name}"
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(command.get_command(context, name), f"{path} {name}")


def _python_names():
    for module in kakari, kakari.protocol, kakari.testing:
        for name in module.__all__:
            owner, value = f"{module.__name__}.{name}", getattr(module, name)
            yield owner, "exists"
            if typing.is_typeddict(value):
                yield from _fields(owner, value)
            elif inspect.isclass(value):
                yield from _class(owner, value)
            elif inspect.isfunction(value):
                yield from _signature(owner, value)
    yield from (("error codes", code) for code in typing.get_args(Code))
    yield from (("ways to split", split) for split in typing.get_args(Split))


def _fields(owner, layout):
    for field, kind in typing.get_type_hints(layout).items():
        if typing.get_origin(kind) is typing.Literal:
            yield from ((owner, f"{field} may be {value}") for value in typing.get_args(kind))
        else:
            yield owner, f"{field} is {_type_name(kind)}"
        if field in layout.__required_keys__:
            yield owner, f"{field} is always there"


def _type_name(kind):
    if typing.get_origin(kind) is typing.Literal:
        return "str"
    inner = ", ".join(map(_type_name, typing.get_args(kind)))
    return f"{'list' if typing.get_origin(kind) is list else 'either'}[{inner}]" if inner else kind.__name__


def _class(owner, cls):
    yield from _signature(owner, cls)
    if dataclasses.is_dataclass(cls):
        yield from ((owner, f"has {field.name}") for field in dataclasses.fields(cls))
    for name, method in inspect.getmembers(cls, inspect.isfunction):
        if name in ("__enter__", "__exit__", "__aenter__", "__aexit__"):
            yield owner, f"has {name}"
        elif not name.startswith("_"):
            is_async = inspect.iscoroutinefunction(method) or inspect.isasyncgenfunction(method)
            yield f"{owner}.{name}", "is asynchronous" if is_async else "is synchronous"
            yield from _signature(f"{owner}.{name}", method)


def _signature(owner, function):
    for position, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield owner, f"{name} may be argument {position}"
        if parameter.kind in (parameter.KEYWORD_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield owner, f"{name} may be named"
        if parameter.default is not parameter.empty:
            yield owner, f"{name} defaults to {parameter.default!r}"
        elif parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield owner, f"needs {name}"


def _messages(endpoint):
    with Peer(endpoint) as peer:
        for name, request in REQUESTS.items():
            yield from ((f"reply to {name}", path) for path in _paths(peer.ask(**request), ""))
        for name, stage in peer.ask(op="status")["stages"].items():
            yield from ((f"stage {name}", f"provides {layer}") for layer in stage["provides"])
            if stage["default"]:
                yield f"stage {name}", "runs by default"


def _paths(value, path):
    """Every key, at any depth: `.results[][].text`."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from _paths(item, f"{path}[]")
