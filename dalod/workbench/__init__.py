"""What the cataloguing workbench does, apart from its pages."""
