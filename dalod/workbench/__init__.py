"""The logic of the cataloguing workbench. Its pages are in `dalod.web.manage`."""
