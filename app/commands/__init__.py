"""What the commands of app/cli.py share."""
