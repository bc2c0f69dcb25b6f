"""What can be proved of a tree without computing its terms. Where there is no proof, the answer is no."""
