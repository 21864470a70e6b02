;;; schemeslice-text.el --- Positions, URIs and wording for schemeslice  -*- lexical-binding: t; -*-

;;; Commentary:

;; The protocol counts lines from 0 and columns in UTF-16 units, and a
;; lone carriage return ends a line there, though not in Emacs.  Every
;; conversion is here, and ignores narrowing.

;;; Code:

(require 'cl-lib)
(require 'url-util)

(defmacro schemeslice--widely (&rest body)
  "Run BODY on the whole buffer, and leave point and the match data alone."
  (declare (indent 0) (debug t))
  `(save-excursion (save-restriction (save-match-data (widen) ,@body))))

(defconst schemeslice--not-unicode "[^\0-\ud7ff\ue000-\U0010ffff]"
  "Matches a character that JSON cannot carry, such as a raw byte.")

(defun schemeslice--text (&optional start end)
  "Return the text from START to END, by default all of it.
U+FFFD stands for each character outside Unicode."
  (schemeslice--widely
    (replace-regexp-in-string
     schemeslice--not-unicode "\ufffd"
     (string-to-multibyte (buffer-substring-no-properties (or start (point-min)) (or end (point-max))))
     t t)))

(cl-defstruct (schemeslice--lines (:constructor schemeslice--lines-make) (:copier nil))
  "Where the lines of one state of a buffer start.
ASTRAL is whether any character takes two UTF-16 units."
  tick starts astral)

(defvar-local schemeslice--lines nil
  "The last value of the function `schemeslice--lines'.")

(defun schemeslice--lines ()
  "Return the index of the buffer's lines."
  (unless (and schemeslice--lines
               (eql (schemeslice--lines-tick schemeslice--lines) (buffer-chars-modified-tick)))
    (schemeslice--widely
      (goto-char (point-min))
      (let ((starts (list (point))))
        (while (progn (skip-chars-forward "^\r\n") (not (eobp)))
          (forward-char (if (and (eq (char-after) ?\r) (eq (char-after (1+ (point))) ?\n)) 2 1))
          (push (point) starts))
        (setq schemeslice--lines
              (schemeslice--lines-make
               :tick (buffer-chars-modified-tick)
               :starts (vconcat (nreverse starts))
               :astral (re-search-backward "[\U00010000-\U0010ffff]" nil t))))))
  schemeslice--lines)

(defun schemeslice--units (char)
  "Return how many UTF-16 units CHAR takes."
  (if (<= #x10000 char #x10ffff) 2 1))

(defun schemeslice--position (place)
  "Return the protocol's position for PLACE in the buffer."
  (schemeslice--widely
    (goto-char place)
    (skip-chars-backward "^\r\n")
    (list :line (+ (1- (line-number-at-pos))
                   (if (save-excursion (search-backward "\r" nil t))
                       (- (how-many "\r" (point-min) (point)) (how-many "\r\n" (point-min) (point)))
                     0))
          :character (cl-loop for at from (point) below place
                              sum (schemeslice--units (char-after at))))))

(defun schemeslice--place (position)
  "Return the place in the buffer of the protocol's POSITION."
  (let* ((lines (schemeslice--lines))
         (starts (schemeslice--lines-starts lines))
         (place (aref starts (min (plist-get position :line) (1- (length starts)))))
         (units (plist-get position :character)))
    (if (not (schemeslice--lines-astral lines))
        (min (+ place units) (1+ (buffer-size)))
      (schemeslice--widely
        (while (and (> units 0) (char-after place))
          (cl-decf units (schemeslice--units (char-after place)))
          (cl-incf place))
        place))))

(defun schemeslice--region (range)
  "Return the protocol's RANGE as (START . END) in the buffer."
  (cons (schemeslice--place (plist-get range :start))
        (schemeslice--place (plist-get range :end))))

(defun schemeslice--place-meant ()
  "Return the place of the expression that point stands for.
As for `eval-last-sexp', point just after an expression means it."
  (if (and (memq (char-syntax (or (char-after) ?\s)) '(?\s ?> ?\)))
           (not (memq (char-syntax (or (char-before) ?\s)) '(?\s ?> ?\())))
      (1- (point))
    (point)))

(defun schemeslice--file-uri (file)
  "Return the URI of the local FILE."
  (let ((path (expand-file-name (file-name-unquote file))))
    (concat "file://" (unless (string-prefix-p "/" path) "/")
            (mapconcat #'url-hexify-string (split-string path "/") "/"))))

(defun schemeslice--uri-file (uri)
  "Return the file that URI names, or nil if it names none."
  (when (string-prefix-p "file://" uri)
    (let ((path (decode-coding-string
                 (url-unhex-string (encode-coding-string (substring uri (length "file://")) 'utf-8) t)
                 'utf-8-unix)))
      (if (and (eq system-type 'windows-nt) (string-match-p "\\`/[[:alpha:]]:" path))
          (substring path 1)
        path))))

(defun schemeslice--shorten (text width)
  "Return TEXT on one line of at most WIDTH columns."
  (truncate-string-to-width (replace-regexp-in-string "[[:space:]\n]+" " " text) width nil nil t))

(defun schemeslice--count (number noun)
  "Return NUMBER and NOUN, in the plural if need be."
  (format "%d %s%s" number noun (if (= number 1) "" "s")))

(provide 'schemeslice-text)
;;; schemeslice-text.el ends here
