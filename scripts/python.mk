# The Python package. Its tests run on the wheel, as it is installed.

PYTHON_SITE := build/python

.PHONY: python-package test-python

python-package: tools cli
	rm -rf $(PYTHON_SITE)
	PATH="$(abspath $(VENV))/bin:$$PATH" MAKEFLAGS= $(VENV)/bin/pip install --quiet --disable-pip-version-check \
	  --no-build-isolation --no-deps --target $(PYTHON_SITE) .

test-python: python-package ## the tests of the Python package
	PYTHONPATH="$(abspath $(PYTHON_SITE))" $(VENV)/bin/pytest -q tests/python
