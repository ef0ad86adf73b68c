"""The change feed: what each write did to the clusters and the minimum cut, for clients to follow."""

from app.feed.entries import entry_of
from app.feed.feed import MOST_MOVES, ChangesGoneError, Feed, FeedRecord

__all__ = ["MOST_MOVES", "ChangesGoneError", "Feed", "FeedRecord", "entry_of"]
