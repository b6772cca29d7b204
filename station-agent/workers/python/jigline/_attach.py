import os
import re

from ._link import Link

LARGEST_MB = 100


class Attach:
    """The type is guessed from the name unless it is given."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def file(self, file_path: str | os.PathLike[str], attachment_name: str | None = None, mimetype: str = "") -> None:
        """The file is read at once, so it may be deleted afterwards. The name defaults to the file's."""
        name = attachment_name or os.path.basename(file_path)
        _check_size(name, os.path.getsize(file_path))
        with open(file_path, "rb") as source:
            self.data(source.read(), name, mimetype)

    def data(self, data: bytes | bytearray | memoryview | str, attachment_name: str, mimetype: str = "") -> None:
        if not attachment_name:
            raise ValueError("An attachment needs a name: attach.data(data, name).")
        content = data.encode() if isinstance(data, str) else memoryview(data).tobytes()
        _check_size(attachment_name, len(content))
        self._link.report({"type": "attachment", "name": str(attachment_name), "mimetype": mimetype, "data": content})

    def link(self, url: str, attachment_name: str | None = None) -> None:
        """For something too large to keep with the run."""
        if not re.match(r"[A-Za-z][A-Za-z0-9+.-]*:\S", url):
            raise ValueError(f'"{url}" is not a whole URL, such as https://example.com/trace.bin.')
        self._link.report({"type": "link", "name": str(attachment_name or url), "url": url})


def _check_size(name: str, size: int) -> None:
    if size > LARGEST_MB * 2**20:
        cure = "Store it elsewhere and use attach.link()."
        raise ValueError(f"The attachment {name} is larger than {LARGEST_MB} MB. {cure}")
