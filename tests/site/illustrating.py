"""Pictures for the site's tests."""

import io

from PIL import Image

from dalod.store.images import pictures
from dalod.store.images.ingest import ingest

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)


def quarters(width, height):
    """Red and green above, blue and white below."""
    image = Image.new("RGB", (2, 2))
    image.putdata([RED, GREEN, BLUE, WHITE])
    return image.resize((width, height), Image.Resampling.NEAREST)


def attach(store, id, image, caption="", collection="things", **saving):
    """Gives the staff's picture."""
    image.save(file := store.folder.parent / "camera-file.jpg", **saving)
    with store.write() as writing:
        owner = writing.collection(collection)
        (ingested,) = ingest(store.folder, [file], owner.image_size)
        serial = writing.record_states(owner, [id])[id].serial
        return pictures.attach(writing, owner, serial, ingested, file.name, caption)


def decoded(response):
    assert response.status_code == 200
    image = Image.open(io.BytesIO(response.data))
    assert image.get_format_mimetype() == response.mimetype
    return image


def corners(image):
    """Top left, top right, bottom left and bottom right, each as the nearest pure colour."""
    image, right, bottom = image.convert("RGB"), image.width - 1, image.height - 1
    points = ((0, 0), (right, 0), (0, bottom), (right, bottom))
    return [tuple(255 * (level > 127) for level in image.getpixel(point)) for point in points]
