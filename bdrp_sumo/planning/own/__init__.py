"""What a user's strategy builds on: `Bdrp`, forecasts and routes. Whatever it hands over is checked."""
