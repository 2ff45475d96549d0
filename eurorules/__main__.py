"""`python -m eurorules`."""

from .cli.main import main

raise SystemExit(main())
