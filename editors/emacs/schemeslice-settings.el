;;; schemeslice-settings.el --- What the schemeslice server is told of the options  -*- lexical-binding: t; -*-

;;; Commentary:

;; The server keeps settings for each workspace folder.  A buffer's
;; folder is its project, so directory-local variables do what one
;; expects.  A buffer outside any project is given a folder only if it
;; has options of its own, since folders are also searched for imports.

;;; Code:

(require 'project)
(require 'schemeslice-options)
(require 'schemeslice-text)

(defvar schemeslice--folders nil
  "An alist of the folders that the server knows, and their settings.
The key is a URI, or nil for the files outside every folder.")

(defun schemeslice--settings (value-of)
  "Return the server's settings, reading each option with VALUE-OF."
  (list :dialect (format "%s" (funcall value-of 'schemeslice-dialect))
        :encoding (format "%s" (funcall value-of 'schemeslice-encoding))
        :unknown (format "%s" (funcall value-of 'schemeslice-unknown))
        :loadPath (vconcat (funcall value-of 'schemeslice-load-path))))

(defun schemeslice--settings-for (folder)
  "Return the settings of FOLDER, which is a URI or nil."
  (or (cdr (assoc folder schemeslice--folders))
      (schemeslice--settings #'default-value)))

(defvar-local schemeslice--project nil
  "A directory and the root of its project, as last looked up.")

(defun schemeslice--project-root ()
  "Return the root of the buffer's project, or nil."
  (unless (equal (car schemeslice--project) default-directory)
    (setq schemeslice--project
          (cons default-directory (when-let* ((project (project-current))) (project-root project)))))
  (cdr schemeslice--project))

(defun schemeslice--folder ()
  "Return the URI of the buffer's workspace folder, or nil."
  (when-let* (((not (file-remote-p default-directory)))
              (root (or (schemeslice--project-root)
                        (unless (equal (schemeslice--settings #'symbol-value)
                                       (schemeslice--settings #'default-value))
                          default-directory))))
    (schemeslice--file-uri (directory-file-name root))))

(defun schemeslice--share-settings (notify)
  "Make the buffer's options those of its folder.
NOTIFY sends the server a method and its parameters."
  (let* ((folder (schemeslice--folder))
         (settings (schemeslice--settings #'symbol-value))
         (known (assoc folder schemeslice--folders))
         (changed (not (equal settings (schemeslice--settings-for folder)))))
    (setf (alist-get folder schemeslice--folders nil nil #'equal) settings)
    (when (and folder (not known))
      (funcall notify :workspace/didChangeWorkspaceFolders
               `(:event (:added [(:uri ,folder :name ,folder)] :removed []))))
    (when (or changed (not known))
      (funcall notify :workspace/didChangeConfiguration '(:settings nil)))))

(defun schemeslice--forget-folders ()
  "Forget what a server that has ended was told."
  (setq schemeslice--folders nil))

(provide 'schemeslice-settings)
;;; schemeslice-settings.el ends here
