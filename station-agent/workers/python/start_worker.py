"""The entry point of a Python phase worker or plug host. Any Python can parse it, so an old one says what is wrong."""

import sys

OLDEST = (3, 10)

if __name__ == "__main__":
    if sys.version_info < OLDEST:
        sys.exit("It is Python " + sys.version.split()[0] + ".")

    from jigline._worker import main

    main()
