import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.formats.reading import read


@pytest.fixture
def read_from(tmp_path):
    def read_content(content, reader=read, **options):
        path = tmp_path / "shop"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader(path, **options)

    return read_content


@pytest.fixture
def refusal(read_from, tmp_path):
    """The message for a bad file, without the file's name, with which it must begin."""

    def message(content, **options):
        with pytest.raises(InputError) as caught:
            read_from(content, **options)
        file, _, rest = str(caught.value).partition(": ")
        assert file == str(tmp_path / "shop")
        assert "\n" not in rest
        return rest

    return message
