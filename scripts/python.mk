# The Python package. Its tests run on the wheel, as it is installed.

PYTHON_SITE := build/python

.PHONY: test-python

test-python: tools cli ## the tests of the Python package
	rm -rf $(PYTHON_SITE)
	PATH="$(abspath $(VENV))/bin:$$PATH" MAKEFLAGS= $(VENV)/bin/pip install --quiet --disable-pip-version-check \
	  --no-build-isolation --no-deps --target $(PYTHON_SITE) .
	PYTHONPATH="$(abspath $(PYTHON_SITE))" $(VENV)/bin/pytest -q tests/python
