"""Lists what Doxygen's own warnings pass over: enumerators, concepts, namespaces and empty classes
with no comment."""

import pathlib
import sys
from xml.etree import ElementTree


def undocumented(page: pathlib.Path) -> list[str]:
    root = ElementTree.parse(page).getroot()
    return [
        f"{root.findtext('compounddef/compoundname')}: {item.findtext('name', 'it')} has no comment"
        for item in root.findall(".//enumvalue") + root.findall("compounddef[@kind!='file']")
        if "::detail::" not in root.findtext("compounddef/compoundname", "")
        and not any(item.findall(f"{part}description/para") for part in ("brief", "detailed"))
    ]


pages = sorted(pathlib.Path(sys.argv[1]).glob("*econspeed*.xml"))
sys.exit("\n".join(line for page in pages for line in undocumented(page)) or (0 if pages else "no pages"))
