"""The minimum cut and its cactus under updates. Start reading at `kept_cactus`."""
