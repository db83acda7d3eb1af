"""What a report says: each module turns runs into the blocks of one part of the page."""
