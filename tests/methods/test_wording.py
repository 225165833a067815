"""What a method says reaches an agency too, which sees no keys and takes no orders."""

import collections
import re

import pytest

import noxcost
from noxcost._engine.message import pieces_of
from noxcost._engine.names import in_words

MODELS = [model for model in noxcost.methodologies().values() if model.plugin.startswith("noxcost ")]
# Keys and choices without an underscore that are not English either.
CODE_WORDS = r"\b(\w+_\w+|nsr|lnb|fgr|lnc\d|cepci)\b"
ORDER = r"(^|[.:;] )(give|check|set|use|lower|raise|pick|leave|show|choose|divide)\b"
PERSONAL = r"\b(we|our|ours|my|you|your|the user|from memory|recalled|should)\b"
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.id)


def own_rules(model):
    return [rule for rule in model.rules if rule.equation.document]


def without_fields(text):
    return re.sub(r"\{[^{}]*\}", "1", text)


def test_every_built_in_method_is_covered():
    assert len(MODELS) == 14


@every_model
def test_no_rule_has_an_unmarked_key(model):
    for rule in model.rules:
        unmarked = " ".join(piece.text for piece in pieces_of(rule.message) if not piece.is_name)
        assert not re.findall(CODE_WORDS, without_fields(unmarked)), rule.code


@every_model
def test_every_mark_has_a_reader_s_words(model):
    for rule in own_rules(model):
        assert not re.findall(CODE_WORDS, without_fields(in_words(rule.message, [model]))), rule.code


@every_model
def test_what_to_do_is_kept_apart_from_what_is_so(model):
    for rule in own_rules(model):
        assert not re.search(f"{ORDER}|from memory", rule.message.fact, re.IGNORECASE), rule.code


@every_model
def test_the_labels_of_inputs_are_unique(model):
    uses = collections.Counter(key.label.lower() for key in model.inputs.values())
    assert [label for label, count in uses.items() if count > 1] == []


@every_model
def test_the_label_of_a_price_says_so(model):
    for key in model.inputs.values():
        if key.unit.startswith("$/") and key.unit != "$/yr":
            assert re.search("price|wage|rate", key.label, re.IGNORECASE), key.name


@every_model
def test_every_choice_has_a_reader_s_words(model):
    for key in model.inputs.values():
        assert not re.findall(CODE_WORDS, " ".join(map(key.label_of, key.choices))), key.name


@every_model
def test_scopes_sources_and_errata_name_no_key(model):
    texts = [model.title, model.scope, *(rule.equation.source for rule in own_rules(model))]
    texts += [text for each in model.errata for text in (each.printed, each.computed, each.evidence)]
    texts += [way.equation.source for each in model.quantities.values() for way in each.ways if way.equation.document]
    assert [word for word in re.findall(CODE_WORDS, " ".join(texts)) if word.islower()] == []


@pytest.mark.parametrize(("methodology", "chapter"), [("ccm_sncr", 1), ("ccm_scr", 2)])
def test_the_cost_manual_is_cited_by_chapter_with_what_was_read(methodology, chapter):
    citation = noxcost.methodologies()[methodology].document.citation
    assert citation.startswith(
        f"US EPA, Air Pollution Control Cost Manual, seventh edition, Section 4, Chapter {chapter}"
    )
    assert citation.count("a state agency's printed runs") == 1


@every_model
def test_what_a_filing_may_print_is_impersonal(model):
    texts = [model.scope, model.document.citation]
    texts += [text for rule in own_rules(model) for text in (rule.message.fact, rule.equation.source)]
    texts += [text for each in model.errata for text in (each.printed, each.computed, each.evidence)]
    texts += [way.equation.source for each in model.quantities.values() for way in each.ways if way.equation.document]
    assert [text for text in texts if re.search(PERSONAL, text, re.IGNORECASE)] == []
