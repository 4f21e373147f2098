"""Findings as text for a console, and in the formats that CI services read."""

import hashlib
import json
import posixpath
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any
from urllib.parse import quote
from xml.etree import ElementTree

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.assessment import Assessment
from siltrace.model.findings import SEVERITIES, Finding
from siltrace.model.function import Function
from siltrace.model.identifiers import id_key, tag_key
from siltrace.rules.catalogue import RULES
from siltrace.version import __version__
from siltrace.views.console import passing_figures, with_one_note_on_topics


def _path(finding: Finding, folder: str) -> str:
    """A file's name is the one piece of users' text that reading has not tidied."""
    path = posixpath.normpath(posixpath.join(folder, finding.where.file))
    return "".join(char if char.isprintable() else "?" for char in path)


def _message(finding: Finding) -> str:
    text = f"{finding.message} {finding.deviation}"
    return "".join(char if char.isprintable() else "?" for char in " ".join(text.split()))


def _message_with_lines(finding: Finding) -> str:
    return f"{_message(replace(finding, paste=''))}\n{finding.paste}".strip()


def line_of(finding: Finding, folder: str, label: str = "") -> str:
    accepted = " (accepted)" if finding.accepted else ""
    head = f"{_path(finding, folder)}:{finding.where.line}: {label or finding.severity} [{finding.rule}]{accepted}"
    cell = f"{finding.where.cell}: " if finding.where.cell else ""
    parts = (f"{head} {cell}{finding.problem}", finding.hint, finding.deviation)
    words = "\n  ".join(" ".join(part.split()) for part in parts if part)
    # From the margin, so that they can be pasted as they stand.
    return f"{words}\n{finding.paste}" if finding.paste else words


def tally(findings: Sequence[Finding]) -> str:
    counts = Counter(finding.severity for finding in findings if not finding.accepted)
    parts = [
        display.counted(counts[severity], severity) for severity in SEVERITIES if counts[severity] or severity != "note"
    ]
    accepted = sum(finding.accepted for finding in findings)
    return ", ".join([*parts, *([f"{accepted} accepted"] if accepted else [])]) + "."


def evidence_caveat(assessment: Assessment) -> str:
    """A sentence for any summary, so that none reads as a plain pass; empty where every credit has its evidence."""
    analysis = assessment.analysis
    count = sum(bool(unsupported_claims(analysis, function)) for function in analysis.verifications)
    if not count:
        return ""
    return f" {display.counted(count, 'function')} {'rests' if count == 1 else 'rest'} on claims without evidence."


def _summary(assessment: Assessment) -> str:
    verdicts = Counter(found.verdict for found in assessment.analysis.verifications.values())
    pending = sum(function.stage == "specification" for function in assessment.analysis.verifications)
    outcome = ", ".join(
        f"{verdicts[verdict]} {verdict}" for verdict in ("pass", "fail", "unknown") if verdicts[verdict]
    )
    detail = f": {outcome}{f' ({pending} at the specification stage)' if pending else ''}" if outcome else ""
    counts = (
        f"{display.counted(len(assessment.project.entries), 'entry')}, {display.counted(verdicts.total(), 'function')}"
    )
    return f"{counts}{detail}. {tally(assessment.findings)}{evidence_caveat(assessment)}"


def as_text(assessment: Assessment, folder: str, strict: bool) -> str:
    lines = [line_of(finding, folder) for finding in with_one_note_on_topics(assessment.findings)]
    return "\n".join([*lines, *passing_figures(assessment), _summary(assessment)])


def _level(finding: Finding, strict: bool, names: tuple[str, str, str]) -> str:
    """An accepted finding stays visible, at the lowest level."""
    return names[
        0 if finding.fails(strict=strict) else 1 if finding.severity == "warning" and not finding.accepted else 2
    ]


def as_github(assessment: Assessment, folder: str, strict: bool) -> str:
    """Workflow commands, which become annotations on the pull request. GitHub shows only ten, so the text follows."""

    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    def value(text: str) -> str:
        return data(text).replace(":", "%3A").replace(",", "%2C")

    commands = [
        f"::{_level(finding, strict, ('error', 'warning', 'notice'))} file={value(_path(finding, folder))},"
        f"line={finding.where.line},title={value(finding.rule)}::{data(_message_with_lines(finding))}"
        for finding in assessment.findings
    ]
    # Users' text must not be taken for a command, of the present form or of the older one.
    report = re.sub(r":(?=:)|##(?=\[)", r"\g<0> ", as_text(assessment, folder, strict))
    return "\n".join([*commands, report])


def _fingerprinted(findings: Sequence[Finding]) -> Iterator[tuple[Finding, str]]:
    """Without the line, the file or the figures, so that a finding keeps its identity as the project is edited."""
    seen: Counter[tuple[str, ...]] = Counter()
    for finding in findings:
        identity = (finding.rule, id_key(finding.entry) or finding.where.file, tag_key(finding.subject))
        seen[identity] += 1
        yield finding, hashlib.sha256(json.dumps([*identity, seen[identity]]).encode()).hexdigest()[:32]


def as_gitlab(assessment: Assessment, folder: str, strict: bool) -> str:
    """A Code Quality report."""
    issues = [
        {
            "description": _message(finding),
            "check_name": finding.rule,
            "fingerprint": fingerprint,
            "severity": _level(finding, strict, ("critical", "minor", "info")),
            "location": {"path": _path(finding, folder), "lines": {"begin": finding.where.line}},
        }
        for finding, fingerprint in _fingerprinted(assessment.findings)
    ]
    return json.dumps(issues, indent=2)


def as_sarif(assessment: Assessment, folder: str, strict: bool) -> str:
    """SARIF 2.1.0."""
    rules = [
        {
            "id": rule.code,
            "shortDescription": {"text": rule.when},
            "fullDescription": {"text": f"{rule.when} {rule.why}"},
            "help": {"text": rule.remedy},
            "defaultConfiguration": {"level": rule.severity},
        }
        for rule in RULES.values()
    ]
    results: list[dict[str, Any]] = []
    for finding, fingerprint in _fingerprinted(assessment.findings):
        place = {
            "artifactLocation": {"uri": quote(_path(finding, folder))},
            "region": {"startLine": finding.where.line},
        }
        # Square brackets would be read as a link, and braces as a placeholder.
        text = (
            _message(finding)
            .replace("\\", "\\\\")
            .replace("[", "\\[")
            .replace("]", "\\]")
            .replace("{", "{{")
            .replace("}", "}}")
        )
        results.append(
            {
                "ruleId": finding.rule,
                "ruleIndex": list(RULES).index(finding.rule),
                # GitHub ignores `suppressions`, and of the fingerprints it reads only the second.
                "level": _level(finding, strict, ("error", "warning", "note")),
                "message": {"text": text},
                "locations": [{"physicalLocation": place}],
                "partialFingerprints": {"siltrace/v1": fingerprint, "primaryLocationLineHash": f"{fingerprint}:1"},
                "suppressions": [{"kind": "external", "status": "accepted", "justification": finding.deviation}]
                if finding.accepted
                else [],
            }
        )
    run = {"tool": {"driver": {"name": "siltrace", "version": __version__, "rules": rules}}, "results": results}
    return json.dumps(
        {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}, indent=2
    )


def as_junit(assessment: Assessment, folder: str, strict: bool) -> str:
    """A test case for each finding, and one for each entry that has none."""
    root = ElementTree.Element("testsuites", name="siltrace")
    suite = ElementTree.SubElement(root, "testsuite", name="siltrace check")
    names: Counter[tuple[str, str]] = Counter()
    for finding in assessment.findings:
        path, name = _path(finding, folder), f"{finding.rule} {' '.join(finding.subject.split())}".strip()
        owner = finding.entry or path
        names[owner, name] += 1
        name += f" ({names[owner, name]})" if names[owner, name] > 1 else ""
        case = ElementTree.SubElement(
            suite, "testcase", classname=owner, name=name, file=path, line=str(finding.where.line), time="0"
        )
        text = f"{path}:{finding.where.line}: {_message(finding)}"
        if finding.fails(strict=strict):
            ElementTree.SubElement(case, "failure", type=finding.rule, message=_message(finding)).text = text
        elif finding.accepted or (RULES[finding.rule].family == "Evidence" and finding.severity != "note"):
            ElementTree.SubElement(case, "skipped", message=_message(finding))
        else:
            ElementTree.SubElement(case, "system-out").text = f"{finding.severity}: {text}"
    for entry in (entry for entry in assessment.project.entries.values() if not assessment.findings_on(entry)):
        case = ElementTree.SubElement(suite, "testcase", classname=entry.id, name="no findings", time="0")
        if isinstance(entry, Function) and unsupported_claims(assessment.analysis, entry):
            ElementTree.SubElement(case, "skipped", message="It rests on claims without evidence.")
    for element in (root, suite):
        counts = {"tests": len(suite), "failures": len(suite.findall("*/failure")), "errors": 0, "time": 0}
        element.attrib.update({name: str(count) for name, count in counts.items()})
    suite.set("skipped", str(len(suite.findall("*/skipped"))))
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + str(ElementTree.tostring(root, "us-ascii"), "ascii")


def as_json(assessment: Assessment, folder: str, strict: bool) -> str:
    return json.dumps(assessment.report(strict=strict), indent=2, allow_nan=False)


FORMATS = {
    "text": as_text,
    "json": as_json,
    "github": as_github,
    "gitlab": as_gitlab,
    "sarif": as_sarif,
    "junit": as_junit,
}
